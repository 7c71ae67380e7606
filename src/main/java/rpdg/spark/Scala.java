package rpdg.spark;

import java.util.List;
import scala.collection.immutable.Nil$;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

/** The Scala types that Spark's API asks for, made in ways that Scala 2.12 and 2.13 share. */
final class Scala {
  private Scala() {}

  /** Scala's List is a Seq in both versions, though "Seq" means another type in each. */
  @SuppressWarnings("unchecked")
  static <T> scala.collection.immutable.List<T> list(List<? extends T> items) {
    scala.collection.immutable.List<T> list =
        (scala.collection.immutable.List<T>) (scala.collection.immutable.List<?>) Nil$.MODULE$;
    for (int i = items.size() - 1; i >= 0; i--) {
      list = new scala.collection.immutable.$colon$colon<>(items.get(i), list);
    }
    return list;
  }

  /** The tag of an erased type. */
  @SuppressWarnings("unchecked")
  static <T> ClassTag<T> anyTag() {
    return (ClassTag<T>) ClassTag$.MODULE$.AnyRef();
  }

  static <T> scala.collection.Iterator<T> single(T item) {
    return Scala.<T>list(List.of(item)).iterator();
  }
}
