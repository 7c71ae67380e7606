package rpdg.testing;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import rpdg.serving.Predictor;

/** A {@link Predictor} in a class loader that has only our classes, Jackson and the JDK. */
public final class BareService {
  private static final ClassLoader LOADER =
      new URLClassLoader(
          Stream.of(Predictor.class, ObjectMapper.class, JsonParser.class, JsonProperty.class)
              .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
              .toArray(URL[]::new),
          ClassLoader.getPlatformClassLoader());

  private final Object predictor;

  public BareService(Path model) {
    predictor =
        call(
            () ->
                LOADER
                    .loadClass(Predictor.class.getName())
                    .getMethod("load", Path.class)
                    .invoke(null, model));
  }

  @SuppressWarnings("unchecked")
  public Map<String, Object> predict(Map<String, ?> row) {
    Object result =
        call(() -> predictor.getClass().getMethod("predict", Map.class).invoke(predictor, row));
    return (Map<String, Object>) call(() -> result.getClass().getMethod("toMap").invoke(result));
  }

  private static Object call(Callable<Object> method) {
    try {
      return method.call();
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof RuntimeException refusal
          ? refusal
          : new IllegalStateException(e);
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
