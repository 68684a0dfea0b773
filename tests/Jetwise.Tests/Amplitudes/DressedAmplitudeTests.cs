namespace Jetwise.Tests;

public unsafe class DressedAmplitudeTests
{
    [Fact]
    public void Sum_over_a_complete_basis_gives_MadGraphs_values_at_two_and_three_jets()
    {
        ReferencePoint[] points = [.. ReferencePoint.All.Where(point => point.Partons.Length <= 5)];
        Assert.True(points.Length > 150);
        Assert.All(points, point => Assert.Equal(1, SumOverBasis(point) / point.Denominator / point.Me2, 1e-9));
    }

    [Fact]
    public void Estimate_agrees_with_every_larger_reference_value_within_its_error()
    {
        double[] pulls =
        [
            .. ReferencePoint.All.Where(point => point.Partons.Length > 5).Select((point, index) =>
            {
                double[] me2 = [0], error = [0];
                point.MatrixElement().Estimate(point.Momenta, point.Partons.Length < 8 ? 2500 : 1500, (ulong)index, me2, error);
                Assert.InRange(error[0] / me2[0], 0, 0.5);

                // The weights have a long tail, so an estimate that came out low has a low error too; the
                // relative error is steadier.
                return Math.Log(me2[0] / point.Me2) / (error[0] / me2[0]);
            }),
        ];
        Assert.InRange(pulls.Max(Math.Abs), 0, 4.5);
        Assert.InRange(Math.Sqrt(pulls.Average(pull => pull * pull)), 0.8, 1.3);
    }

    [Theory]
    [InlineData("g g > 2g")]
    [InlineData("g g > 8g")]
    [InlineData("u g > u 7g")]
    [InlineData("u u > 3u u~ 4g")]
    [InlineData("g u > 4u 3u~ g")]
    [InlineData("u d~ > u d~ s s~ 3g")]
    [InlineData("g g > 2t 2t~ u u~ 2g")]
    public void Amplitude_vanishes_when_a_polarisation_is_replaced_by_its_momentum(string process)
    {
        Leg[] legs = Leg.Of(Process.ParseExplicit(process), StandardModel.Default);
        var plan = new DressedPlan(legs);
        var random = new RandomStream(7);
        var square = new SampledSquare();
        square.Load(0, RandomPoints.Draw(Array.ConvertAll(legs, leg => leg.Mass), random), random);
        double physical = square.Evaluate(plan, default)[0];
        foreach (int gluon in Enumerable.Range(0, legs.Length).Where(leg => legs[leg].Kind == LegKind.Gluon))
        {
            ExternalState* state = square.States + gluon;
            VectorLanes polarisation = state->Polarisation;
            state->Polarisation = Lanes.One / state->Momentum.T * state->Momentum;
            Assert.InRange(new DressedAmplitude().Evaluate(plan, square.States).Norm[0] / physical, 0, 1e-20);
            state->Polarisation = polarisation;
        }

        GC.KeepAlive(square);
    }

    private static double SumOverBasis(ReferencePoint point)
    {
        Leg[] legs = Leg.Of(point.Partons, StandardModel.Of(point.Masses, new()));
        var plan = new DressedPlan(legs);
        var amplitude = new DressedAmplitude();
        var memory = new Scratch();
        ExternalState* states = memory.TakeZeroed<ExternalState>(legs.Length);

        // The lanes hold the states of leg 0, and the other legs run through theirs.
        double Sum(int leg)
        {
            if (leg == legs.Length)
            {
                return System.Numerics.Vector.Sum(amplitude.Evaluate(plan, states).Norm);
            }

            double sum = 0;
            for (int state = 0; state < SU3.States(legs[leg].Kind); state += leg == 0 ? Lanes.Count : 1)
            {
                SetBasisState(states + leg, legs[leg], lane => leg == 0 ? state + lane : state);
                sum += Sum(leg + 1);
            }

            return sum;
        }

        for (int i = 0; i < legs.Length * Lanes.Count; i++)
        {
            states[i / Lanes.Count].Momentum.SetOutgoing(i % Lanes.Count, point.Momenta, i / Lanes.Count);
        }

        double total = Sum(0);
        GC.KeepAlive(memory);
        return total;
    }

    private static void SetBasisState(ExternalState* state, Leg leg, Func<int, int> indexInLane)
    {
        Lanes helicity = default;
        (state->Adjoint, state->Fundamental) = (default, default);
        for (int lane = 0; lane < Lanes.Count && indexInLane(lane) < SU3.States(leg.Kind); lane++)
        {
            int colour = indexInLane(lane) / 2;
            Simd.Lane(ref helicity, lane) = indexInLane(lane) % 2;
            Simd.Lane(ref leg.Kind == LegKind.Gluon ? ref state->Adjoint[colour] : ref state->Fundamental[colour].Re, lane) = 1;
        }

        WaveFunctions.Transverse(state->Momentum, out VectorLanes first, out VectorLanes second);
        state->Polarisation = (helicity * first) + ((Lanes.One - helicity) * second);
        WaveFunctions.Fermion(&state->Spinor, &state->Momentum, leg.Mass, helicity);
    }
}
