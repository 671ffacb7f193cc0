using GasVerify.Api.Storage;
using Microsoft.EntityFrameworkCore;

namespace GasVerify.Api.Jobs;

/// <summary>Finds the jobs that nobody is looking after: those whose worker died and, with SQLite, those that have no trigger here.</summary>
internal sealed partial class JobRecovery(
    Database database, JobQueue queue, JobRunner runner, JobSignals signals, WorkerSettings worker, ILogger<JobRecovery> logger) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (!queue.IsWorker)
        {
            return;
        }

        var lease = TimeSpan.FromSeconds(worker.LeaseSeconds);
        var lastOutage = DateTime.MinValue;
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(500));
        do
        {
            try
            {
                // An outage silences living workers too, so they get a whole lease after it to be heard again.
                var cutoff = Clock.Now - lease;
                if (lastOutage < cutoff)
                {
                    await TakeBackAbandonedAsync(cutoff);
                }

                await ScheduleQueuedAsync();
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                lastOutage = Clock.Now;
                if (!StorageFaults.MayPass(exception))
                {
                    LogFailed(exception);
                }
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private async Task TakeBackAbandonedAsync(DateTime cutoff)
    {
        var silent = await database.ReadAsync(db => db.Jobs
            .Where(job => job.Status == JobStatus.Running && job.HeartbeatAt < cutoff)
            .Select(job => new { job.Id, job.IsLong, job.Attempts })
            .ToListAsync());
        foreach (var job in silent.Where(job => !runner.IsRunning(job.Id)))
        {
            var attempt = new JobAttempt(database, job.Id, job.Attempts);
            if (job.Attempts < worker.Attempts)
            {
                if (await queue.EnqueueAsync(job.Id, job.IsLong, db => attempt.TakeBackAsync(db, cutoff)))
                {
                    LogRequeued(job.Id, job.Attempts);
                }
            }
            else if (await attempt.FailAsync($"The job's worker died each of the {job.Attempts} times that it was started."))
            {
                LogGivenUp(job.Id, job.Attempts);
                signals.Ended(job.Id);
            }
        }
    }

    private async Task ScheduleQueuedAsync()
    {
        if (queue.IsClustered)
        {
            return;
        }

        var queued = await database.ReadAsync(db =>
            db.Jobs.Where(job => job.Status == JobStatus.Queued).OrderBy(job => job.Id).Select(job => new { job.Id, job.IsLong }).ToListAsync());
        foreach (var job in queued)
        {
            await queue.ScheduleInMemoryAsync(job.Id, job.IsLong);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Job {JobId} is queued again: its worker died on attempt {Attempt}")]
    private partial void LogRequeued(string jobId, int attempt);

    [LoggerMessage(LogLevel.Error, "Job {JobId} has failed: its worker died on all {Attempts} attempts")]
    private partial void LogGivenUp(string jobId, int attempts);

    [LoggerMessage(LogLevel.Error, "The search for abandoned jobs failed")]
    private partial void LogFailed(Exception exception);
}
