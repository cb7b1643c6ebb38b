namespace FederationActors.Core.Markets;

/// <summary>Some VMs at one price, on a supply or demand curve.</summary>
internal readonly record struct Step(int Cloud, long Vms, double PricePerVm)
{
    public double Area => Vms * PricePerVm;

    public static Step Of(in Bid bid) => new(bid.Cloud, bid.Jobs * bid.Vms, bid.PricePerVm);
}

/// <summary>A supply or demand curve that can be read as if any one cloud's steps were not on it.</summary>
internal sealed class StepCurve : IDisposable
{
    private readonly ReadOnlyMemory<Step> _steps;
    private readonly Scratch<long> _starts;
    private readonly Scratch<double> _areas;

    // The steps listed cloud by cloud: where each cloud's begin, their places on the curve, and the VMs of all before each.
    private readonly int[] _firstOfCloud;
    private readonly int[] _places;
    private readonly Scratch<long> _vmsBefore;

    /// <param name="curve">In merit order, none of them empty.</param>
    /// <param name="clouds">The number of clouds.</param>
    /// <param name="marginVms">
    /// Areas are summed outward from here. A huge bid far from the margin then costs the payments no precision.
    /// </param>
    public StepCurve(ReadOnlyMemory<Step> curve, int clouds, long marginVms)
    {
        var steps = (_steps = curve).Span;
        (_starts, _vmsBefore) = (new(steps.Length + 1), new(steps.Length + 1));
        using var owners = new Scratch<int>(steps.Length);
        var vms = 0L;
        for (var i = 0; i < steps.Length; i++)
        {
            _starts[i + 1] = vms += steps[i].Vms;
            owners[i] = steps[i].Cloud;
        }

        ((_places, _firstOfCloud), vms) = (Grouping.ByKey(owners.Span, clouds), 0);
        for (var i = 0; i < steps.Length; i++)
        {
            _vmsBefore[i + 1] = vms += steps[_places[i]].Vms;
        }

        _areas = new(steps.Length + 1);
        var (margin, above, below) = (StepAt(marginVms), 0.0, 0.0);
        for (var i = margin; i < steps.Length; i++)
        {
            _areas[i + 1] = above += steps[i].Area;
        }

        for (var i = margin - 1; i >= 0; i--)
        {
            _areas[i] = below -= steps[i].Area;
        }
    }

    /// <summary>The VMs of the first <paramref name="stepCount"/> steps that are not the cloud's own.</summary>
    public long VmsOfOthers(int cloud, int stepCount)
    {
        var (first, end) = (_firstOfCloud[cloud], _firstOfCloud[cloud + 1]);
        while (end > first && _places[end - 1] >= stepCount)
        {
            end--;
        }

        return _starts[stepCount] - (_vmsBefore[end] - _vmsBefore[first]);
    }

    /// <summary>The signed area between two points of the curve that remains without the cloud.</summary>
    public double AreaOfOthers(int cloud, long fromVms, long toVms)
    {
        if (toVms <= fromVms)
        {
            return toVms == fromVms ? 0 : -AreaOfOthers(cloud, toVms, fromVms);
        }

        var ownArea = 0.0;
        var steps = _steps.Span;
        foreach (var own in _places.AsSpan(_firstOfCloud[cloud].._firstOfCloud[cloud + 1]))
        {
            if (_starts[own] >= toVms)
            {
                break;
            }

            toVms += steps[own].Vms;
            if (_starts[own] <= fromVms)
            {
                fromVms += steps[own].Vms;
            }
            else
            {
                ownArea += steps[own].Area;
            }
        }

        return AreaUpTo(toVms) - AreaUpTo(fromVms) - ownArea;
    }

    /// <summary>Worth calling once a large curve has been read, and never before.</summary>
    public void Dispose()
    {
        _starts.Dispose();
        _areas.Dispose();
        _vmsBefore.Dispose();
    }

    private double AreaUpTo(long vms)
    {
        var step = StepAt(vms);
        return vms == _starts[step] ? _areas[step] : _areas[step] + ((vms - _starts[step]) * _steps.Span[step].PricePerVm);
    }

    private int StepAt(long vms)
    {
        var found = _starts.Span.BinarySearch(vms);
        return found >= 0 ? found : ~found - 1;
    }
}
