package rpdg.data;

import java.util.function.Supplier;

/** Another view of the same partitions, which runs on their cores and shares their memory. */
public abstract class PartitionsView implements Partitions {
  private final Partitions all;

  protected PartitionsView(Partitions all) {
    this.all = all;
  }

  @Override
  public int cores() {
    return all.cores();
  }

  @Override
  public Supplier<double[]> share(double[] vector) {
    return all.share(vector);
  }

  @Override
  public void unshare(Supplier<double[]> shared) {
    all.unshare(shared);
  }

  @Override
  public long driverBytes() {
    return all.driverBytes();
  }

  @Override
  public DriverHeap heap() {
    return all.heap();
  }
}
