package rpdg.job.report;

/** A part of the report that another class writes, heading included. */
@FunctionalInterface
public interface Section {
  void write(Page page);
}
