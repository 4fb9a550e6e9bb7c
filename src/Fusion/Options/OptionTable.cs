using System.Globalization;
using System.Reflection;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;
using VipLive.Sessions;

namespace VipLive.Fusion.Options;

/// <summary>
/// The options as a flat table with names such as <c>Inertial.SwingRadians</c>, for benchmarks that vary them.
/// </summary>
internal static class OptionTable
{
    public static IEnumerable<(string Name, object Value)> Entries(this EstimatorOptions options) =>
        Leaves(options, "").Select(leaf => (leaf.Name, leaf.Value));

    /// <summary>Everything that is wrong with some options. Empty if they can be used.</summary>
    public static IEnumerable<string> Faults(this EstimatorOptions options)
    {
        foreach (var (name, value, property) in Leaves(options, ""))
        {
            if (value is not (double or int)
                || Convert.ToDouble(value, CultureInfo.InvariantCulture) is var number && IsAllowed(number, property))
            {
                continue;
            }
            yield return $"{name} must be {(property.IsDefined(typeof(MayBeZeroAttribute)) ? "at least" : "above")} 0 "
                + "and finite.";
        }

        if (options.Anatomy.HeldSideCorrelation >= 1)
            yield return "Anatomy.HeldSideCorrelation must be below 1.";
        if (Math.Min(options.Smoothing.OpenFrames, options.Smoothing.MeasuredOpenFrames) < BlockSystem.Reach)
            yield return "Smoothing.OpenFrames and Smoothing.MeasuredOpenFrames must be at least 3.";
    }

    /// <summary>A copy with some values changed.</summary>
    /// <param name="settings">Each as NAME=VALUE.</param>
    /// <exception cref="InputException">A name is unknown, or a value cannot be used.</exception>
    public static EstimatorOptions With(this EstimatorOptions options, IEnumerable<string> settings)
    {
        string[] names = [.. options.Entries().Select(entry => entry.Name)];
        foreach (var setting in settings)
        {
            if (setting.Split('=') is not [var name, var text] || !names.Contains(name))
            {
                throw new InputException(
                    default,
                    $"{Spelling.Quote(setting)} is not NAME=VALUE for any option.",
                    Spelling.Suggest(setting.Split('=')[0], names));
            }
            try
            {
                options = (EstimatorOptions)Set(options, name.Split('.'), text);
            }
            catch (Exception error) when (error is FormatException or OverflowException or ArgumentException)
            {
                throw new InputException(
                    default, $"{Spelling.Quote(text)} is no value for {name}.", "Write it as its default is written.");
            }
        }

        return options.Faults().ToList() is [_, ..] faults
            ? throw new InputException(default, string.Join(' ', faults), "Choose other values.")
            : options;
    }

    private static bool IsAllowed(double number, PropertyInfo property) =>
        double.IsFinite(number)
            && (number > 0 || property.IsDefined(typeof(MayBeNegativeAttribute))
                || (number == 0 && property.IsDefined(typeof(MayBeZeroAttribute))));

    private static IEnumerable<(string Name, object Value, PropertyInfo Property)> Leaves(
        object group, string prefix) =>
        group.GetType().GetProperties().Where(property => property.CanWrite).SelectMany(property =>
        {
            var value = property.GetValue(group)!;
            return value is IConvertible
                ? [(prefix + property.Name, value, property)]
                : Leaves(value, $"{prefix}{property.Name}.");
        });

    private static object Set(object group, string[] path, string text)
    {
        // This is the copy that `with` makes. A struct is boxed anew each time that it is read.
        var copy = group.GetType().GetMethod("<Clone>$")?.Invoke(group, null) ?? group;
        var property = group.GetType().GetProperty(path[0])!;
        var value = path.Length > 1 ? Set(property.GetValue(group)!, path[1..], text)
            : property.PropertyType.IsEnum ? Enum.Parse(property.PropertyType, text)
            : Convert.ChangeType(text, property.PropertyType, CultureInfo.InvariantCulture);
        property.SetValue(copy, value);
        return copy;
    }
}
