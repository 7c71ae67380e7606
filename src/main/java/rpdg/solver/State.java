package rpdg.solver;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;

/**
 * A solver's variables as named arrays, on their way to or from a {@link Snapshot}.
 *
 * <p>Each {@link Saved} field holds a value or a part. Values are numbers, strings and enums, and
 * the arrays, lists and records of those. Any other object is a part, whose own fields are saved in
 * turn and restored in place. The array of a field that is not final is never copied, so its owner
 * must replace it and not change it.
 */
public record State(Map<String, double[]> entries) {
  /** A part that has more to set up than its saved fields. */
  public interface Rebuilt {
    /** Called once its values are back, and before its parts are, which it may have to create. */
    void rebuild();
  }

  public void put(String name, double... values) {
    entries.put(name, values);
  }

  public boolean has(String name) {
    return entries.containsKey(name);
  }

  public double[] array(String name) {
    double[] values = entries.get(name);
    if (values == null) {
      throw new BadInputException("The checkpoint lacks the variable " + name);
    }
    return values;
  }

  public double number(String name) {
    return array(name)[0];
  }

  /** Stores the saved fields of an object, under names that start with the given one. */
  public void save(String name, Object part) {
    try {
      for (Field field : savedFields(part)) {
        Object held = field.get(part);
        String key = name + "." + field.getName();
        if (held != null && !isValue(field.getType())) {
          save(key, held);
        } else {
          write(key, isFinal(field) && held instanceof double[] changing ? changing.clone() : held);
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot save " + name, e);
    }
  }

  /** Sets the saved fields of an object that was constructed as the saved one was. */
  public void restore(String name, Object part) {
    try {
      for (Field field : savedFields(part)) {
        if (isValue(field.getType())) {
          assign(field, part, read(name + "." + field.getName(), field.getGenericType()));
        }
      }
      if (part instanceof Rebuilt rebuilt) {
        rebuilt.rebuild();
      }
      for (Field field : savedFields(part)) {
        if (!isValue(field.getType()) && field.get(part) != null) {
          restore(name + "." + field.getName(), field.get(part));
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot restore " + name, e);
    }
  }

  private static List<Field> savedFields(Object part) {
    List<Field> fields = FieldUtils.getFieldsListWithAnnotation(part.getClass(), Saved.class);
    fields.forEach(field -> field.setAccessible(true));
    return fields;
  }

  private static boolean isFinal(Field field) {
    return Modifier.isFinal(field.getModifiers());
  }

  private static boolean isValue(Class<?> type) {
    return type.isPrimitive()
        || type.isArray()
        || type.isRecord()
        || type.isEnum()
        || type == List.class;
  }

  private static void assign(Field field, Object part, @Nullable Object value)
      throws IllegalAccessException {
    if (isFinal(field) && value != null) {
      System.arraycopy(value, 0, field.get(part), 0, Array.getLength(value));
    } else {
      field.set(part, value);
    }
  }

  private void write(String name, @Nullable Object value) throws ReflectiveOperationException {
    if (value instanceof double[] numbers) {
      put(name, numbers);
    } else if (value instanceof int[] numbers) {
      put(name, Arrays.stream(numbers).asDoubleStream().toArray());
    } else if (value instanceof Number number) {
      put(name, number.doubleValue());
    } else if (value instanceof Boolean flag) {
      put(name, flag ? 1 : 0);
    } else if (value instanceof Enum<?> constant) {
      write(name, constant.name());
    } else if (value instanceof String text) {
      write(name, text.codePoints().toArray());
    } else if (value instanceof Object[] items) {
      write(name, Arrays.asList(items));
    } else if (value instanceof List<?> items) {
      put(name, items.size());
      for (int i = 0; i < items.size(); i++) {
        write(name + "." + i, items.get(i));
      }
    } else if (value != null) {
      put(name);
      for (RecordComponent component : value.getClass().getRecordComponents()) {
        String field = component.getName();
        write(name + "." + field, FieldUtils.readDeclaredField(value, field, true));
      }
    }
  }

  private @Nullable Object read(String name, Type generic) throws ReflectiveOperationException {
    if (!has(name)) {
      return null;
    }
    if (generic instanceof ParameterizedType list) {
      return readItems(name, list.getActualTypeArguments()[0]);
    }
    Class<?> type = (Class<?>) generic;
    if (type == double[].class) {
      return array(name);
    } else if (type == int[].class) {
      return wholeNumbers(name);
    } else if (type == String.class) {
      return text(name);
    } else if (type.isEnum()) {
      return Arrays.stream(type.getEnumConstants())
          .filter(constant -> ((Enum<?>) constant).name().equals(text(name)))
          .findAny()
          .orElseThrow();
    } else if (type.isArray()) {
      Object[] none = (Object[]) Array.newInstance(type.getComponentType(), 0);
      return readItems(name, type.getComponentType()).toArray(none);
    }
    return type.isRecord() ? readRecord(name, type) : scalar(number(name), type);
  }

  private List<@Nullable Object> readItems(String name, Type item)
      throws ReflectiveOperationException {
    List<@Nullable Object> items = new ArrayList<>();
    for (int i = 0; i < number(name); i++) {
      items.add(read(name + "." + i, item));
    }
    return items;
  }

  private Object readRecord(String name, Class<?> type) throws ReflectiveOperationException {
    RecordComponent[] components = type.getRecordComponents();
    List<@Nullable Object> values = new ArrayList<>();
    for (RecordComponent component : components) {
      values.add(read(name + "." + component.getName(), component.getGenericType()));
    }
    Constructor<?> constructor =
        type.getDeclaredConstructor(
            Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
    constructor.setAccessible(true);
    return constructor.newInstance(values.toArray());
  }

  public int[] wholeNumbers(String name) {
    return Arrays.stream(array(name)).mapToInt(number -> (int) number).toArray();
  }

  private String text(String name) {
    int[] codePoints = wholeNumbers(name);
    return new String(codePoints, 0, codePoints.length);
  }

  private static Object scalar(double number, Class<?> type) {
    if (type == boolean.class) {
      return number == 1;
    } else if (type == int.class || type == Integer.class) {
      return (int) number;
    } else if (type == long.class) {
      return (long) number;
    }
    return number;
  }
}
