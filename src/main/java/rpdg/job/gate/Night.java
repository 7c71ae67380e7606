package rpdg.job.gate;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonProperty;
import rpdg.job.scoring.Score;

/**
 * How well a published version did.
 *
 * @param basis the rows that it was measured on. Only nights of one basis are compared
 * @param score as a share of a constant's error, unless the error is in the label's unit
 */
public record Night(
    int version,
    long rows,
    String basis,
    @JsonProperty("error") @JsonFormat(shape = JsonFormat.Shape.ARRAY) Score score) {}
