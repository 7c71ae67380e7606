package rpdg.job.features.survey;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.Place;

/** What is known of one column. */
public sealed interface ColumnSurvey extends Serializable permits CellSurvey, VectorSurvey {
  void add(@Nullable Object cell, double weight, Place place);

  /** Adds a survey of later rows of the same column. */
  void merge(ColumnSurvey later);
}
