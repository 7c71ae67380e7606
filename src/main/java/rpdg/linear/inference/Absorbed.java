package rpdg.linear.inference;

/**
 * The degrees of freedom of effects that have been projected out of the features.
 *
 * @param besideClusters without those of terms that are nested in the clusters
 */
public record Absorbed(long parameters, long besideClusters) {
  public static final Absorbed NONE = new Absorbed(0, 0);
}
