namespace FederationActors.Core;

/// <summary>Some VMs at one price, on a supply or demand curve.</summary>
internal readonly record struct Step(int Cloud, long Vms, double PricePerVm);

/// <summary>A supply or demand curve that can be read as if any one cloud's steps were not on it.</summary>
internal sealed class StepCurve
{
    private const int None = int.MaxValue;

    private readonly Step[] _steps;
    private readonly long[] _starts;
    private readonly double[] _areas;
    private readonly int[] _firstOfCloud;
    private readonly int[] _nextOfCloud;

    /// <param name="steps">In merit order, none of them empty.</param>
    /// <param name="clouds">The number of clouds.</param>
    /// <param name="marginVms">
    /// Areas are summed outward from here. A huge bid far from the margin then costs the payments no precision.
    /// </param>
    public StepCurve(Step[] steps, int clouds, long marginVms)
    {
        _steps = steps;
        _starts = new long[steps.Length + 1];
        for (var i = 0; i < steps.Length; i++)
        {
            _starts[i + 1] = _starts[i] + steps[i].Vms;
        }

        _areas = new double[steps.Length + 1];
        var margin = StepAt(marginVms);
        for (var i = margin; i < steps.Length; i++)
        {
            _areas[i + 1] = _areas[i] + Area(i);
        }

        for (var i = margin - 1; i >= 0; i--)
        {
            _areas[i] = _areas[i + 1] - Area(i);
        }

        _firstOfCloud = new int[clouds];
        _nextOfCloud = new int[steps.Length];
        Array.Fill(_firstOfCloud, None);
        for (var i = steps.Length - 1; i >= 0; i--)
        {
            (_nextOfCloud[i], _firstOfCloud[steps[i].Cloud]) = (_firstOfCloud[steps[i].Cloud], i);
        }
    }

    /// <summary>The VMs of the first <paramref name="stepCount"/> steps that are not the cloud's own.</summary>
    public long VmsOfOthers(int cloud, int stepCount)
    {
        var vms = _starts[stepCount];
        for (var own = _firstOfCloud[cloud]; own < stepCount; own = _nextOfCloud[own])
        {
            vms -= _steps[own].Vms;
        }

        return vms;
    }

    /// <summary>The signed area between two points of the curve that remains without the cloud.</summary>
    public double AreaOfOthers(int cloud, long fromVms, long toVms)
    {
        if (toVms <= fromVms)
        {
            return toVms == fromVms ? 0 : -AreaOfOthers(cloud, toVms, fromVms);
        }

        var ownArea = 0.0;
        for (var own = _firstOfCloud[cloud]; own != None && _starts[own] < toVms; own = _nextOfCloud[own])
        {
            toVms += _steps[own].Vms;
            if (_starts[own] <= fromVms)
            {
                fromVms += _steps[own].Vms;
            }
            else
            {
                ownArea += Area(own);
            }
        }

        return AreaUpTo(toVms) - AreaUpTo(fromVms) - ownArea;
    }

    private double Area(int step) => _steps[step].Vms * _steps[step].PricePerVm;

    private double AreaUpTo(long vms)
    {
        var step = StepAt(vms);
        return vms == _starts[step] ? _areas[step] : _areas[step] + ((vms - _starts[step]) * _steps[step].PricePerVm);
    }

    private int StepAt(long vms)
    {
        var found = Array.BinarySearch(_starts, vms);
        return found >= 0 ? found : ~found - 1;
    }
}
