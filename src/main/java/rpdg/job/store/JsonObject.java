package rpdg.job.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import rpdg.job.input.Words;
import rpdg.problem.BadInputException;

/**
 * An object in a stored file. Read a key that format 1 has always had with {@link #get}, which
 * calls a file without it damaged. Read any key that was added later with {@link #getOrDefault}.
 * Keys that nobody asks for are ignored.
 *
 * @param prefix the keys that lead to this object, for messages
 */
record JsonObject(ObjectMapper mapper, JsonNode node, String file, String prefix) {
  <T> T get(String key, Class<T> type) {
    return find(key, type).orElseThrow(() -> damaged(key, "is null"));
  }

  <T> T getOrDefault(String key, Class<T> type, T byDefault) {
    return node.has(key) ? get(key, type) : byDefault;
  }

  /** For a key that must be there, and may be null. */
  <T> Optional<T> find(String key, Class<T> type) {
    if (!node.has(key)) {
      throw damaged(key, "is missing");
    }
    try {
      return node.hasNonNull(key)
          ? Optional.of(mapper.treeToValue(node.get(key), type))
          : Optional.empty();
    } catch (JsonProcessingException e) {
      throw damaged(key, "holds another kind of value");
    }
  }

  List<String> strings(String key) {
    List<String> all = Arrays.asList(get(key, String[].class));
    if (all.contains(null)) {
      throw damaged(key, "holds a null");
    }
    return all;
  }

  /** The constant that {@code spelling} stores as the key's value. */
  <E> E constant(String key, E[] constants, Function<E, String> spelling) {
    String word = get(key, String.class);
    return Stream.of(constants)
        .filter(constant -> spelling.apply(constant).equals(word))
        .findFirst()
        .orElseThrow(() -> damaged(key, "holds the unknown word " + Words.quote(word)));
  }

  JsonObject object(String key) {
    return new JsonObject(mapper, get(key, JsonNode.class), file, prefix + key + ".");
  }

  <T> List<T> objects(String key, Function<JsonObject, T> reader) {
    return Stream.of(get(key, JsonNode[].class))
        .map(each -> reader.apply(new JsonObject(mapper, each, file, prefix + key + ".")))
        .toList();
  }

  BadInputException damaged(String key, String fault) {
    return new BadInputException(
        "%s is damaged: the key %s%s %s.".formatted(file, prefix, key, fault));
  }
}
