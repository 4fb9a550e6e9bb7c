using VipLive.Body;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Placement.Recovery;

/// <summary>
/// A global search for one part of a pose (Pons-Moll et al., Outdoor Human Motion Capture using Inverse Kinematics and
/// von Mises-Fisher Sampling, 2011). Each IMU fixes the highest joint above it that no other does, so every particle
/// agrees with the sensors, give or take their noise, and annealing has only the other joints to find. The same input
/// gives the same pose.
/// </summary>
internal sealed class ManifoldSampler
{
    private const int ParticleCount = 200;
    private const int Rounds = 15;
    private const double SurvivingShare = 0.25;
    private const double SameModeRadians = 0.5;

    // In learned standard deviations: the first draw, the first diffusion, and how that shrinks each round.
    private const double FirstSpread = 1.8;
    private const double FirstDiffusion = 0.6;
    private const double Cooling = 0.8;

    // What one such deviation is for the pelvis, which has no learned spread.
    private const double RootRadians = 0.3;
    private const double RootMeters = 0.05;

    private static readonly VonMisesFisher SensorNoise = new(concentration: 1000);

    private readonly Snapshot snapshot;
    private readonly BodyPart part;
    private readonly BodyState state;
    private readonly Random random = new(1);
    private readonly double[] costs = new double[ParticleCount];
    private readonly double[] weights = new double[ParticleCount];
    private Particle[] particles;

    private ManifoldSampler(Snapshot snapshot, BodyPart part, BodyState start)
    {
        this.snapshot = snapshot;
        this.part = part;
        state = start.Copy();
        particles = Copies();
    }

    /// <summary>The start with this part as the weighted mean of the last particles has it.</summary>
    public static BodyState Search(Snapshot snapshot, BodyPart part, BodyState start) =>
        new ManifoldSampler(snapshot, part, start).Anneal();

    private BodyState Anneal()
    {
        // One particle stays at the solver's pose; the others know nothing of it.
        foreach (var particle in particles.Skip(1))
        {
            for (var joint = 0; joint < part.Joints.Length; joint++)
                particle.Coordinates[joint] = part.Mean(joint);
            particle.WorldFromPelvis = Rotation.AboutY(Math.Tau * random.NextDouble()) * particle.WorldFromPelvis;
            Diffuse(particle, FirstSpread);
        }

        var spare = Copies();
        for (var round = 0; ; round++)
        {
            for (var index = 0; index < ParticleCount; index++)
                costs[index] = snapshot.Cost(part, Pose(particles[index], isNoisy: true));
            Weigh();
            if (round == Rounds - 1)
                return Mean();
            Resample(spare);
            (particles, spare) = (spare, particles);
            foreach (var particle in particles)
                Diffuse(particle, FirstDiffusion * Math.Pow(Cooling, round));
        }
    }

    private Particle[] Copies()
    {
        var coordinates = new Vector3D[part.Joints.Length];
        Snapshot.Coordinates(part, state, coordinates);
        return
        [
            .. Enumerable.Range(0, ParticleCount)
                .Select(_ => new Particle([.. coordinates])
                {
                    WorldFromPelvis = state.WorldFromBone[0],
                    Position = state.Position,
                }),
        ];
    }

    private void Diffuse(Particle particle, double scale)
    {
        part.Diffuse(particle.Coordinates, scale, random);
        if (!part.IsTrunk)
            return;
        particle.WorldFromPelvis =
            Rotation.Exp(random.NextGaussianVector() * (scale * RootRadians)) * particle.WorldFromPelvis;
        particle.Position += random.NextGaussianVector() * (scale * RootMeters);
    }

    /// <summary>
    /// Measured bones turn the bones above them, through the particle's joints. The rest then follow their parents.
    /// </summary>
    private BodyState Pose(Particle particle, bool isNoisy)
    {
        var rotations = state.WorldFromBone;
        var joints = part.Joints;
        BoneSet known = default;
        if (part.IsTrunk)
        {
            state.Position = particle.Position;
            rotations[0] = particle.WorldFromPelvis;
        }
        for (var index = joints.Length - 1; index >= 0; index--)
        {
            var bone = joints[index];
            var parent = joints[index].Parent();
            if (snapshot.Measured.Has(bone))
            {
                rotations[(int)bone] =
                    snapshot.Readings[(int)bone] * (isNoisy ? SensorNoise.Sample(random) : Rotation.Identity);
                known = known.With(bone);
            }

            if (!known.Has(bone) || known.Has(parent) || snapshot.Measured.Has(parent)
                || (index == 0 && !part.IsTrunk))
            {
                continue;
            }
            rotations[(int)parent] =
                rotations[(int)bone] * JointCoordinates.ToRotation(bone, particle.Coordinates[index]).Inverse();
            known = known.With(parent);
        }

        for (var index = 0; index < joints.Length; index++)
        {
            var bone = joints[index];
            if (!known.Has(bone))
            {
                rotations[(int)bone] =
                    rotations[(int)bone.Parent()] * JointCoordinates.ToRotation(bone, particle.Coordinates[index]);
            }
        }

        return state;
    }

    /// <summary>Weights that sum to 1, as sharp as leaves the surviving share of the particles in effect.</summary>
    private void Weigh()
    {
        var least = costs.Min();
        var low = 1e-3;
        var high = 1e2;
        var total = 0.0;
        for (var halving = 0; halving < 8; halving++)
        {
            var sharpness = Math.Sqrt(low * high);
            var squares = 0.0;
            total = 0;
            for (var index = 0; index < ParticleCount; index++)
            {
                var weight = weights[index] = Math.Exp(sharpness * (least - costs[index]));
                total += weight;
                squares += weight * weight;
            }

            if (total * total / squares > SurvivingShare * ParticleCount)
                low = sharpness;
            else
                high = sharpness;
        }

        for (var index = 0; index < ParticleCount; index++)
            weights[index] /= total;
    }

    /// <summary>Systematic resampling: evenly spaced draws along the summed weights.</summary>
    private void Resample(Particle[] drawn)
    {
        var source = 0;
        var reached = weights[0];
        var offset = random.NextDouble();
        for (var index = 0; index < ParticleCount; index++)
        {
            while (reached < (index + offset) / ParticleCount && source < ParticleCount - 1)
                reached += weights[++source];
            particles[source].Coordinates.CopyTo(drawn[index].Coordinates, 0);
            drawn[index].WorldFromPelvis = particles[source].WorldFromPelvis;
            drawn[index].Position = particles[source].Position;
        }
    }

    /// <summary>
    /// Two modes may have survived, such as an arm towards the camera and away from it. Only the best one's particles
    /// count.
    /// </summary>
    private BodyState Mean()
    {
        var best = particles[Array.IndexOf(costs, costs.Min())];
        var mean = new Particle(new Vector3D[part.Joints.Length]);
        var turn = Vector3D.Zero;
        var total = 0.0;
        foreach (var (particle, weight) in particles.Zip(weights))
        {
            var fromBest = (particle.WorldFromPelvis * best.WorldFromPelvis.Inverse()).Log();
            var apartRadians =
                particle.Coordinates.Zip(best.Coordinates).Max(pair => (pair.First - pair.Second).Length);
            if (apartRadians > SameModeRadians || (part.IsTrunk && fromBest.Length > SameModeRadians))
                continue;
            turn += fromBest * weight;
            total += weight;
            mean.Position += particle.Position * weight;
            for (var joint = 0; joint < part.Joints.Length; joint++)
                mean.Coordinates[joint] += particle.Coordinates[joint] * weight;
        }

        mean.WorldFromPelvis = Rotation.Exp(turn / total) * best.WorldFromPelvis;
        mean.Position = mean.Position / total;
        for (var joint = 0; joint < part.Joints.Length; joint++)
            mean.Coordinates[joint] /= total;
        return Pose(mean, isNoisy: false);
    }

    private sealed class Particle(Vector3D[] coordinates)
    {
        /// <summary>By the part's joints.</summary>
        public Vector3D[] Coordinates => coordinates;

        /// <summary>These two vary only for the trunk.</summary>
        public Rotation WorldFromPelvis { get; set; }

        public Vector3D Position { get; set; }
    }
}
