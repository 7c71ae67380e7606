package rpdg.ml.compat;

import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.util.List;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators$;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.util.Identifiable;
import rpdg.option.Host;
import rpdg.option.Option;
import rpdg.option.OptionTable;
import scala.Function1;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

/**
 * Makes an option's Param. The constructor of an untyped one takes a ClassTag in Spark 4.0, but not
 * in 3.5 or 4.3.
 */
public final class ParamFactory {
  private static final Constructor<?> CONSTRUCTOR = constructor();

  private ParamFactory() {}

  /** The result has Spark's class for the option's type, such as DoubleParam. */
  public static Param<?> of(Params parent, Option<?> option) {
    String name = option.param();
    String doc = option.plainDescription();
    return switch (option.type()) {
      case SWITCH -> new BooleanParam(parent, name, doc);
      case INTEGER -> new IntParam(parent, name, doc, validator(option));
      case LONG -> new LongParam(parent, name, doc, validator(option));
      case NUMBER, SECONDS -> new DoubleParam(parent, name, doc, validator(option));
      case TEXT -> text(parent, option);
      case TEXTS -> new StringArrayParam(parent, name, doc);
      case NUMBERS -> new DoubleArrayParam(parent, name, doc);
      case INDICES -> new IntArrayParam(parent, name, doc);
      case MATRIX -> matrix(parent, option);
    };
  }

  public static Param<String> text(Params parent, Option<?> option) {
    return untyped(parent, option, String.class);
  }

  public static Param<Matrix> matrix(Params parent, Option<?> option) {
    return untyped(parent, option, Matrix.class);
  }

  /** The key of a value that travels in a ParamMap, but is no option. */
  public static <T> Param<T> key(Params parent, String name) {
    return untyped(parent, name, "", ParamValidators$.MODULE$.alwaysTrue(), Object.class);
  }

  private static <T> Function1<T, Object> validator(Option<?> option) {
    return new Validator<>(option.name(), option.hosts().iterator().next());
  }

  /** It names its option, because a Param is serialised with its estimator. */
  private record Validator<T>(String name, Host host)
      implements Function1<T, Object>, Serializable {
    @Override
    public Object apply(T value) {
      return OptionTable.of(host).stream()
          .filter(option -> option.name().equals(name))
          .allMatch(option -> option.paramAccepts(value));
    }
  }

  private static <T> Param<T> untyped(Params parent, Option<?> option, Class<T> type) {
    return untyped(parent, option.param(), option.plainDescription(), validator(option), type);
  }

  @SuppressWarnings("unchecked")
  private static <T> Param<T> untyped(
      Params parent, String name, String doc, Function1<T, Object> isValid, Class<?> type) {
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
