package rpdg.job.store;

/**
 * A published model.
 *
 * @param folder its output folder, relative to the registry
 * @param replaced the number of the version that was current before it, or 0
 * @param runId empty if the run had none
 * @param time of publishing, in ISO 8601
 * @param note how it did on the validation rows
 */
public record Version(
    int number, String folder, int replaced, String runId, String time, String note) {}
