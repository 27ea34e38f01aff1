package io.latchkey.provider.javascript;

import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;
import org.mozilla.javascript.BaseFunction;
import org.mozilla.javascript.LambdaFunction;
import org.mozilla.javascript.ScriptRuntime;
import org.mozilla.javascript.Scriptable;
import org.mozilla.javascript.ScriptableObject;

/**
 * The {@link Budget} is checked only between a script's instructions. These built-in functions do work in proportion
 * to a number that costs the script nothing, as in {@code new Array(1e9).fill(0)}, so they check it beforehand.
 */
final class SizeGuards {
    private static final int MAX_ELEMENTS = 1_000_000;
    private static final int MAX_CHARACTERS = 4_000_000;
    // Smaller calls add too little between two regular checks to matter.
    private static final int CHECKED_FROM = 1000;

    private SizeGuards() {}

    static void install(ScriptableObject scope) {
        ScriptableObject arrays = (ScriptableObject) ScriptableObject.getArrayPrototype(scope);
        for (Object id : arrays.getAllIds()) {
            if (id instanceof String name && !name.equals("constructor")) {
                guard(arrays, name, MAX_ELEMENTS, (self, args) -> length(self));
            }
        }
        guard(arrays, "join", MAX_CHARACTERS, (self, args) -> length(self) * length(Values.argument(args, 0)));
        guard(
                (Scriptable) scope.get("Array", scope),
                "from",
                MAX_ELEMENTS,
                (self, args) -> length(Values.argument(args, 0)));

        Scriptable strings = ScriptableObject.getClassPrototype(scope, "String");
        guard(strings, "repeat", MAX_CHARACTERS, (self, args) -> length(self) * ScriptRuntime.toNumber(args, 0));
        guard(strings, "padStart", MAX_CHARACTERS, (self, args) -> ScriptRuntime.toNumber(args, 0));
        guard(strings, "padEnd", MAX_CHARACTERS, (self, args) -> ScriptRuntime.toNumber(args, 0));
    }

    private static void guard(Scriptable owner, String name, int max, ToDoubleBiFunction<Scriptable, Object[]> size) {
        if (!(owner.get(name, owner) instanceof BaseFunction original)) {
            return;
        }
        Scriptable top = ScriptableObject.getTopLevelScope(owner);
        owner.put(
                name,
                owner,
                new LambdaFunction(
                        top,
                        name,
                        original.getLength(),
                        (context, scope, self, args) -> {
                            double asked = size.applyAsDouble(self, args);
                            if (asked > max) {
                                throw new Budget.Exceeded("the script called " + name + " with a size over " + max);
                            }
                            if (asked > CHECKED_FROM) {
                                Budget.of(context).check();
                            }
                            return original.call(context, scope, self, args);
                        },
                        false));
    }

    private static double length(@Nullable Object value) {
        if (value instanceof CharSequence text) {
            return text.length();
        }
        // Converted as the function itself will, so that "1e9" counts as 1e9.
        Object length = value instanceof Scriptable object ? Values.get(object, "length") : null;
        return length == null ? 0 : ScriptRuntime.toNumber(length);
    }
}
