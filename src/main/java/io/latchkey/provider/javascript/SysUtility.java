package io.latchkey.provider.javascript;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.mozilla.javascript.Context;
import org.mozilla.javascript.LambdaFunction;
import org.mozilla.javascript.ScriptRuntime;
import org.mozilla.javascript.Scriptable;
import org.mozilla.javascript.ScriptableObject;

/** The script's HTTP helpers, each {@code (url, params, settings, data)} and returning the reply's body. */
final class SysUtility {
    private static final Map<String, String> METHODS = Map.of(
            "restGet", "GET", "restPost", "POST", "restPut", "PUT", "restPatch", "PATCH", "restDelete", "DELETE");

    private SysUtility() {}

    static void install(Context context, Scriptable global, ScriptHttp http, Trace trace) {
        Scriptable utility = context.newObject(global);
        METHODS.forEach((name, method) ->
                utility.put(name, utility, new LambdaFunction(global, name, 3, (cx, scope, self, args) -> {
                    try {
                        return http.send(call(cx, global, method, args));
                    } catch (IOException e) {
                        // A JavaScript error, so that the script can catch it and try another server.
                        throw ScriptRuntime.constructError("Error", name + ": " + e.getMessage());
                    }
                })));
        // Rhino calls this in place of a function that the object lacks. Testing for one still gives undefined.
        LambdaFunction missing = new LambdaFunction(global, "missing", 2, (cx, scope, self, args) -> {
            String function = "SysUtility." + Context.toString(Values.argument(args, 0));
            trace.calledMissing(function);
            throw ScriptRuntime.typeError(function + " is not available");
        });
        ScriptableObject.defineProperty(utility, "__noSuchMethod__", missing, ScriptableObject.DONTENUM);
        global.put("SysUtility", global, utility);
    }

    private static HttpCall call(Context context, Scriptable scope, String method, Object[] args) throws IOException {
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        if (Values.argument(args, 2) instanceof Scriptable settings) {
            headers.putAll(pairs(Values.get(settings, "headers")));
        }
        Object data = method.equals("GET") ? null : Values.argument(args, 3);
        String body = null;
        if (data != null) {
            body = data instanceof CharSequence text ? text.toString() : Values.stringify(context, scope, data);
            headers.putIfAbsent("Content-Type", "application/json");
        }
        String url = Context.toString(Values.argument(args, 0));
        return new HttpCall(method, Urls.parse(url, pairs(Values.argument(args, 1))), headers, body);
    }

    private static Map<String, String> pairs(@Nullable Object value) {
        Map<String, String> pairs = new LinkedHashMap<>();
        if (value instanceof Scriptable object) {
            for (Object id : object.getIds()) {
                Object member = Values.defined(
                        id instanceof Integer index ? object.get(index, object) : object.get(id.toString(), object));
                if (member != null) {
                    pairs.put(id.toString(), Context.toString(member));
                }
            }
        }
        return pairs;
    }
}
