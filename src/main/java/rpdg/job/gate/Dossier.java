package rpdg.job.gate;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rpdg.job.scoring.Score;

/**
 * What a registry keeps of a version, so that later runs can be judged by it. A version of release
 * 1.x has only what its summary tells.
 *
 * @param missing the missing cells of each column that has any
 * @param doubts those that it was published with
 * @param recipe a digest of the options that shape a model; null if not known
 * @param heldOut its error on validation rows
 * @param latestTime the greatest value of its time column, if it had one
 * @param newcomers the share of its rows with a level or an entity that the version before it
 *     lacked; null if they were not compared
 * @param nights this version and those that led to it, the oldest first
 */
public record Dossier(
    long rows,
    Map<String, Long> missing,
    List<String> doubts,
    @Nullable String recipe,
    @Nullable Score heldOut,
    @Nullable Double latestTime,
    @Nullable Double newcomers,
    @Nullable RowFigures figures,
    List<Night> nights) {}
