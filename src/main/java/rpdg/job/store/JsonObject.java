package rpdg.job.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonMappingException.Reference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.InvalidTypeIdException;
import com.fasterxml.jackson.databind.exc.ValueInstantiationException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Words;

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
    return node.hasNonNull(key)
        ? Optional.of(new JsonObject(mapper, node.get(key), file, prefix + key + ".").as(type))
        : Optional.empty();
  }

  /** Reads all of this as a record or another type. A refusal names the key that does not fit. */
  <T> T as(Class<T> type) {
    try {
      return mapper.treeToValue(node, type);
    } catch (JsonProcessingException e) {
      JsonNode value = node;
      String keys = prefix;
      for (Reference step :
          e instanceof JsonMappingException at ? at.getPath() : List.<Reference>of()) {
        String key = step.getFieldName();
        value = key == null ? value.path(step.getIndex()) : value.path(key);
        keys += key == null ? "" : key + ".";
      }
      String fault =
          switch (value.getNodeType()) {
            case MISSING -> "is missing";
            case NULL -> "is null";
            case STRING -> unknown(value.asText());
            default -> misfit(e);
          };
      throw damagedAt(keys.substring(0, Math.max(0, keys.length() - 1)), fault);
    }
  }

  private static String misfit(JsonProcessingException e) {
    if (e instanceof InvalidTypeIdException kind && kind.getTypeId() != null) {
      return unknown(kind.getTypeId());
    }
    return e instanceof ValueInstantiationException
            && e.getCause() instanceof IllegalArgumentException refusal
        ? String.valueOf(refusal.getMessage())
        : "holds another kind of value";
  }

  /** Makes a value of what a key holds. Its refusal must complete the sentence "The key ...". */
  <T> T checked(String key, Supplier<T> constructor) {
    try {
      return constructor.get();
    } catch (IllegalArgumentException e) {
      throw damaged(key, String.valueOf(e.getMessage()));
    }
  }

  List<String> strings(String key) {
    return List.of(get(key, String[].class));
  }

  /** The constant that {@code spelling} stores as the key's value. */
  <E> E constant(String key, E[] constants, Function<E, String> spelling) {
    String word = get(key, String.class);
    return Stream.of(constants)
        .filter(constant -> spelling.apply(constant).equals(word))
        .findFirst()
        .orElseThrow(() -> damaged(key, unknown(word)));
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
    return damagedAt(prefix + key, fault);
  }

  private BadInputException damagedAt(String keys, String fault) {
    return new BadInputException("%s is damaged: the key %s %s.".formatted(file, keys, fault));
  }

  private static String unknown(String word) {
    return "holds the unknown word " + Words.quote(word);
  }
}
