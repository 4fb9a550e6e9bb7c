using System.Runtime.InteropServices;
using Google.OrTools.Sat;

namespace VipLive.Fusion.Placement.Association;

/// <summary>
/// A <see cref="Labelling"/> as a linear programme in binary variables. Only this type loads OR-Tools.
/// </summary>
internal static class IntegerProgramme
{
    private const double StepsPerUnitCost = 1e4;

    // One worker and a limit on work instead of on time keep the answer the same on every run.
    private const string Parameters =
        "num_workers:1 max_deterministic_time:2 linearization_level:2 catch_sigint_signal:false";

    /// <summary>Null if no choice was found within the limit on work.</summary>
    public static bool[]? Solve(Labelling problem)
    {
        // A library that fails to load inside OR-Tools' own initialiser can take the runtime down, with no remedy told.
        NativeLibrary.Load("google-ortools-native", typeof(CpSolver).Assembly, searchPath: null);
        var model = new CpModel();
        var objective = LinearExpr.NewBuilder();
        var nodes = Array.ConvertAll(problem.Costs, _ => model.NewBoolVar(""));
        foreach (var (node, cost) in nodes.Zip(problem.Costs))
            objective.AddTerm(node, (long)Math.Round(cost * StepsPerUnitCost));
        foreach (var edge in problem.Edges)
        {
            var one = nodes[edge.One];
            var other = nodes[edge.Other];
            if (edge.IsConflict)
            {
                model.AddAtMostOne([one, other]);
                continue;
            }

            // The product of the two needs bounding only on the side towards which its cost pushes it.
            var both = model.NewBoolVar("");
            objective.AddTerm(both, (long)Math.Round(edge.Cost * StepsPerUnitCost));
            if (edge.Cost > 0)
                model.AddBoolOr([one.Not(), other.Not(), both]);
            else
                model.AddBoolAnd([one, other]).OnlyEnforceIf(both);
        }

        model.Minimize(objective);
        using var solver = new CpSolver { StringParameters = Parameters };
        return solver.Solve(model) is CpSolverStatus.Optimal or CpSolverStatus.Feasible
            ? Array.ConvertAll(nodes, node => solver.BooleanValue(node))
            : null;
    }
}
