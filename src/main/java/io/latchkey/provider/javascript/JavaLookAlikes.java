package io.latchkey.provider.javascript;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.mozilla.javascript.Context;
import org.mozilla.javascript.LambdaFunction;
import org.mozilla.javascript.ScriptRuntime;
import org.mozilla.javascript.Scriptable;
import org.mozilla.javascript.Undefined;

/** Plain JavaScript objects in the places where scripts written for Nashorn expect Java. */
final class JavaLookAlikes {
    private JavaLookAlikes() {}

    static void install(Context context, Scriptable global, Trace trace) {
        LambdaFunction print = new LambdaFunction(global, "print", 1, (cx, scope, self, args) -> {
            trace.print(Arrays.stream(args).map(Context::toString).collect(Collectors.joining(" ")));
            return Undefined.instance;
        });
        global.put("print", global, print);

        Scriptable system = child(context, child(context, child(context, global, "java"), "lang"), "System");
        for (Scriptable stream :
                List.of(child(context, global, "out"), child(context, system, "out"), child(context, system, "err"))) {
            stream.put("print", stream, print);
            stream.put("println", stream, print);
        }

        Scriptable java = child(context, global, "Java");
        java.put("type", java, new LambdaFunction(global, "type", 1, (cx, scope, self, args) -> {
            trace.calledMissing("Java.type");
            throw ScriptRuntime.constructError(
                    "Error",
                    "Java.type is not available: scripts cannot use Java classes. Use the LDAP provider for a"
                            + " directory, or write a provider with the Java SPI (docs/providers.md).");
        }));
    }

    private static Scriptable child(Context context, Scriptable parent, String name) {
        Scriptable child = context.newObject(parent);
        parent.put(name, parent, child);
        return child;
    }
}
