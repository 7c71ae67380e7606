package rpdg.data;

/**
 * What the one read of the source learnt. Rows of weight 0 count for nothing here.
 *
 * @param width the length of the feature vectors
 * @param classWeights the weight of each label 0, 1, ... up to the greatest; empty unless the
 *     labels were read as classes
 */
public record DataSummary(
    long rows,
    int width,
    double weight,
    double labelMean,
    double labelSampleStd,
    double labelPopulationStd,
    double labelMin,
    double labelMax,
    double[] classWeights) {}
