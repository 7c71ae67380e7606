package rpdg.ml.compat;

import java.lang.reflect.Constructor;
import java.util.List;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.ParamValidators$;
import org.apache.spark.ml.util.Identifiable;
import scala.Function1;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

/** Makes untyped Params, whose constructor takes a ClassTag in Spark 4.0 but not in 3.5 or 4.3. */
public final class ParamFactory {
  private static final Constructor<?> CONSTRUCTOR = constructor();

  private ParamFactory() {}

  /** A Param that accepts any value of its type. */
  public static <T> Param<T> any(Identifiable parent, String name, String doc, Class<T> type) {
    return create(parent, name, doc, ParamValidators$.MODULE$.<T>alwaysTrue(), type);
  }

  /** A Param that accepts one of some words. */
  public static Param<String> choice(
      Identifiable parent, String name, String doc, List<String> words) {
    String listed = doc + ". Supported options: " + String.join(", ", words);
    return create(parent, name, listed, ParamValidators.inArray(words), String.class);
  }

  @SuppressWarnings("unchecked")
  private static <T> Param<T> create(
      Identifiable parent, String name, String doc, Function1<T, Object> isValid, Class<T> type) {
    try {
      return (Param<T>)
          (CONSTRUCTOR.getParameterCount() == 4
              ? CONSTRUCTOR.newInstance(parent, name, doc, isValid)
              : CONSTRUCTOR.newInstance(parent, name, doc, isValid, ClassTag$.MODULE$.apply(type)));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot make the Param " + name, e);
    }
  }

  private static Constructor<?> constructor() {
    for (Constructor<?> candidate : Param.class.getConstructors()) {
      List<Class<?>> types = List.of(candidate.getParameterTypes());
      if (types.get(0) == Identifiable.class
          && types.contains(Function1.class)
          && (types.size() == 4 || types.get(4) == ClassTag.class)) {
        return candidate;
      }
    }
    throw new IllegalStateException("This version of Spark has no known constructor of Param");
  }
}
