package rpdg.ml.fit;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A driver that lacks room for all folds at once fits them in turns. */
class FoldStatusTest {
  @ParameterizedTest
  @CsvSource({"1, 0, on all rows", "2, 2, on fold 2 of 5", "3, 5, on folds 3 to 5 of 5"})
  void theStatusNamesTheFoldsOfATurn(int first, int last, String words) {
    assertThat(CrossValidation.onFolds(first, last, 5)).isEqualTo(" " + words);
  }
}
