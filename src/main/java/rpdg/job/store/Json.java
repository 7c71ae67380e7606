package rpdg.job.store;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;

/**
 * The JSON files of outputs and registries. A record is stored under its components' names and an
 * enum under its constants', so those must outlast a release. A record that is read needs every
 * key, and takes a null only where it says so. Keys that it does not know are passed over.
 */
public final class Json {
  /** The version of all files but scoring.json. A later release may add keys without raising it. */
  public static final int FORMAT_VERSION = 1;

  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
          .build();

  private Json() {}

  /** A record or a map as the whole of a file, which begins with its {@code formatVersion}. */
  static JsonNode versioned(Object value) {
    ObjectNode keys = MAPPER.valueToTree(value);
    return MAPPER.createObjectNode().put("formatVersion", FORMAT_VERSION).setAll(keys);
  }

  /** A value as indented text. */
  public static String text(Object value) {
    try {
      return MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  /** An object that {@link #text} wrote, as maps, lists, numbers and strings. */
  public static Map<String, Object> map(String text) {
    try {
      return new ObjectMapper().readerForMapOf(Object.class).readValue(text);
    } catch (JsonProcessingException e) {
      throw new BadInputException("A file of the model is damaged: " + e.getOriginalMessage(), e);
    }
  }

  static String line(Object value) throws IOException {
    return MAPPER.writeValueAsString(value);
  }

  public static void write(Storage storage, Path file, Object value) throws IOException {
    try (Writer out = storage.writer(file)) {
      MAPPER.writerWithDefaultPrettyPrinter().writeValue(out, value);
    }
  }

  /** Reads a file that has the key {@code formatVersion}. Refuses a newer or damaged one. */
  static JsonObject read(Storage storage, Path file) {
    return read(storage, file, FORMAT_VERSION);
  }

  /** The same for a file whose format has moved on to the version {@code newest}. */
  static JsonObject read(Storage storage, Path file, int newest) {
    return read(() -> storage.open(file, 0), Storage.show(file), newest);
  }

  /** Opens a file on any file system. */
  interface Opener {
    InputStream open() throws IOException;
  }

  /** The same without Hadoop. It takes the file's name for messages. */
  static JsonObject read(Opener opener, String file, int newest) {
    try (InputStream in = opener.open()) {
      JsonNode tree = MAPPER.readTree(in);
      int version = tree.path("formatVersion").asInt();
      if (version == 0) {
        throw new IOException("it has no format version");
      }
      if (version > newest) {
        throw new BadInputException(
            "%s has format version %d, and this release reads version %d. Use a newer release."
                .formatted(file, version, newest));
      }
      return new JsonObject(MAPPER, tree, file, "");
    } catch (JsonProcessingException e) {
      throw new BadInputException(file + " is damaged: " + e.getOriginalMessage(), e);
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + file + ": " + e.getMessage(), e);
    }
  }

  /** Null for NaN and the infinities, which JSON lacks. */
  public static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
