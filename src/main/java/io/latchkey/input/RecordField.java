package io.latchkey.input;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One component of a {@link Patchable} record. All of this package's reflection is here. */
public record RecordField(RecordComponent component) {
    private static final Map<Class<?>, List<RecordField>> BY_TYPE = new ConcurrentHashMap<>();

    /** In the order of their declaration. */
    public static List<RecordField> of(Class<?> type) {
        return BY_TYPE.computeIfAbsent(
                type,
                key -> Stream.of(key.getRecordComponents())
                        .map(RecordField::new)
                        .toList());
    }

    public static <R> R defaultsOf(Class<R> type) {
        try {
            return type.cast(type.getField("DEFAULTS").get(null));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(type + " needs a public constant DEFAULTS", e);
        }
    }

    @SuppressWarnings("unchecked") // The copy is of the original's class.
    static <R> R copy(R original, Map<String, @Nullable Object> changes) {
        List<RecordField> fields = of(original.getClass());
        if (!fields.stream().map(RecordField::name).toList().containsAll(changes.keySet())) {
            throw new IllegalArgumentException(original.getClass() + " lacks one of " + changes.keySet());
        }
        Class<?>[] types =
                fields.stream().map(field -> field.component.getType()).toArray(Class<?>[]::new);
        Object[] values = fields.stream()
                .map(field -> changes.containsKey(field.name()) ? changes.get(field.name()) : field.valueIn(original))
                .toArray();
        try {
            return (R) original.getClass().getConstructor(types).newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The wanted record, with the stored one's values in the fields that Latchkey sets. */
    public static <R extends Record> R withReadOnlyOf(R stored, R wanted) {
        Map<String, @Nullable Object> values = new HashMap<>();
        of(stored.getClass()).stream()
                .filter(field -> field.readOnly() != null)
                .forEach(field -> values.put(field.name(), field.valueIn(stored)));
        return copy(wanted, values);
    }

    public String name() {
        return component.getName();
    }

    public Type type() {
        return component.getGenericType();
    }

    /** Whether clients neither see nor send it. */
    public boolean isInternal() {
        return component.getAccessor().isAnnotationPresent(JsonIgnore.class);
    }

    /** Whether it is a name or a label, of which outer white space is no part. */
    boolean isOneLine() {
        try {
            ValidText text =
                    component.getDeclaringRecord().getDeclaredField(name()).getAnnotation(ValidText.class);
            return text != null && (text.value() == ValidText.Kind.NAME || text.value() == ValidText.Kind.LINE);
        } catch (NoSuchFieldException e) {
            throw new IllegalStateException(e);
        }
    }

    public @Nullable ReadOnly readOnly() {
        return component.getAccessor().getAnnotation(ReadOnly.class);
    }

    public @Nullable Object valueIn(Object item) {
        try {
            return component.getAccessor().invoke(item);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
