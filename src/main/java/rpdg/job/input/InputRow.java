package rpdg.job.input;

import org.jspecify.annotations.Nullable;
import rpdg.terms.cell.IndexedValues;
import rpdg.terms.cell.Place;

/**
 * A row as its reader found it.
 *
 * @param cells text, {@link IndexedValues}, or whatever a Spark row holds
 * @param legacyEncoding whether it was not UTF-8, and so was taken for Windows-1252
 */
public record InputRow(@Nullable Object[] cells, Place place, boolean legacyEncoding) {}
