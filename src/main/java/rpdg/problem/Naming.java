package rpdg.problem;

import java.util.List;

/** What users call a model's features and classes. By default they have only their numbers. */
public interface Naming {
  Naming NONE = new Naming() {};

  /** Whether the features have names. */
  default boolean named() {
    return false;
  }

  default String feature(int index) {
    return Integer.toString(index);
  }

  /** What a message calls a feature. Several may share that, where their own names are private. */
  default String mention(int index) {
    return feature(index);
  }

  /** What a message calls a class. */
  default String label(int index) {
    return Integer.toString(index);
  }

  /** The names that stand for whole columns or terms. */
  default List<String> terms() {
    return List.of();
  }

  /**
   * The features that a user means by a name: one of them, or all of a term's.
   *
   * @param purpose what asks for them, such as an option, for the refusal of an unknown name
   */
  default int[] select(String name, String purpose) {
    throw new BadInputException(
        "The features column has no names in its metadata, so %s cannot have '%s'."
                .formatted(purpose, name)
            + " Make the column with VectorAssembler or RFormula, or give indices.");
  }
}
