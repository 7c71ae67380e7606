package rpdg.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.roaringbitmap.RoaringBitmap;
import org.roaringbitmap.RoaringBitmapWriter;
import rpdg.data.block.Block;

/**
 * The columns that the rows of each task have. Where those are few, each task gets only its own
 * part of a model, in place of a copy of the whole for each executor.
 *
 * @param ofTasks the places of each task's columns in one output's part of a model, with the
 *     intercept's; none if nobody has looked
 */
record OwnColumns(int stride, List<RoaringBitmap> ofTasks) {
  /** Looks, in one job, unless nothing travels or the model is short. */
  static OwnColumns find(BlockRdd<?> rdd, TaskShares all, int columns) {
    if (rdd.context().isLocal() || columns < CachedPartitions.LONG_MODEL) {
      return new OwnColumns(columns + 1, List.of());
    }
    Jobs.Task<Block[], RoaringBitmap> look =
        (leader, items) ->
            placesOf(rdd.read(leader, items, all.followers(leader)).flatMap(Arrays::stream));
    Reducer.Wave<List<RoaringBitmap>> wave =
        some -> List.of(Jobs.run(rdd, some, "rpdg columns", look));
    // A bitmap takes at most a bit for each column.
    List<RoaringBitmap> found =
        new Reducer(rdd.context())
            .inWaves(all.leaders(), columns / Byte.SIZE, wave, ListUtils::union);
    return new OwnColumns(columns + 1, found);
  }

  static RoaringBitmap placesOf(Stream<Block> blocks) {
    BitSet used = new BitSet();
    used.set(0);
    blocks.forEach(block -> block.forEachColumn(column -> used.set(column + 1)));
    RoaringBitmapWriter<RoaringBitmap> places = RoaringBitmapWriter.writer().get();
    used.stream().forEach(places::add);
    return places.get();
  }

  /** Whether the parts come to at most two thirds of a copy for each executor. */
  boolean pay(int executors) {
    long places = ofTasks.stream().mapToLong(RoaringBitmap::getLongCardinality).sum();
    return !ofTasks.isEmpty() && 3 * places <= 2L * executors * stride;
  }

  /** The part of a model for each of a job's tasks, in their order. */
  List<PackedVector> parts(double[] model, TaskShares shares) {
    List<PackedVector> parts = new ArrayList<>();
    for (int leader : shares.leaders()) {
      RoaringBitmap own = ofTasks.get(shares.rank(leader));
      parts.add(PackedVector.at(model, model.length == stride ? own : spread(own, model.length)));
    }
    return parts;
  }

  /** A model this wide has its outputs interleaved, and after them any scale. */
  private RoaringBitmap spread(RoaringBitmap own, int length) {
    int outputs = length / stride;
    RoaringBitmapWriter<RoaringBitmap> places = RoaringBitmapWriter.writer().get();
    for (int place : own) {
      IntStream.range(place * outputs, (place + 1) * outputs).forEach(places::add);
    }
    IntStream.range(outputs * stride, length).forEach(places::add);
    return places.get();
  }
}
