package rpdg.problem.entity;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;

class LevelIndexTest {
  @Test
  void itNumbersLevelsAsAMapDoes() {
    Random random = new Random(1);
    Map<String, Integer> expected = new HashMap<>();
    LevelIndex index = new LevelIndex();
    for (int i = 0; i < 50_000; i++) {
      String level =
          List.of("", "0", "00", "é", "A", "a").get(random.nextInt(6)) + random.nextInt(3000);
      int number =
          expected.computeIfAbsent(
              level.replaceFirst("^0+(?=\\d+$)", ""), absent -> expected.size());
      assertThat(index.add(level)).isEqualTo(number);
    }
    LevelIndex copy = SerializationUtils.clone(index.trimmed());
    expected.forEach(
        (key, number) -> assertThat(LevelIndex.key(copy.name(copy.find(key)))).isEqualTo(key));
    assertThat(copy.find("0a")).isEqualTo(-1);
    assertThat(copy.size()).isEqualTo(expected.size());
  }

  @Test
  void aLevelKeepsItsFirstSpelling() {
    assertThat(LevelIndex.of(List.of("007", "7", "0", "00", "07a")).names())
        .containsExactly("007", "0", "07a");
  }
}
