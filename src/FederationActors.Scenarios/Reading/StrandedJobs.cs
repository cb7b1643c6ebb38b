namespace FederationActors.Scenarios;

/// <summary>Finds settings that are legal, but under which some jobs can never start.</summary>
internal static class StrandedJobs
{
    public static IEnumerable<string> Warnings(Federation federation)
    {
        var (largestJob, largestCloud) =
            (federation.JobTypes.MaxBy(type => type.Vms)!, federation.Clouds.Max(cloud => cloud.Vms));
        if (largestJob.Vms > largestCloud)
        {
            yield return $"Jobs of type '{largestJob.Name}' need {largestJob.Vms} VMs and no cloud has more than {largestCloud}, "
                + "so they never start.";
        }

        var longest = federation.JobTypes.MaxBy(type => type.Duration)!;
        var hasty = Array.Find(federation.Clouds, cloud => cloud.Control.Frame > 0 && cloud.Control.MaxDelay < longest.Duration);
        if (hasty is not null)
        {
            yield return $"In cloud '{hasty.Name}', jobs of type '{longest.Name}' that arrive late in a frame are dropped "
                + $"before the next frame lets them start. A maxDelay of {longest.Duration} or more avoids this.";
        }
    }
}
