package io.latchkey.provider.javascript;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.latchkey.spi.InvalidSettingException;
import java.net.http.HttpClient;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mozilla.javascript.Callable;
import org.mozilla.javascript.Context;
import org.mozilla.javascript.RhinoException;
import org.mozilla.javascript.Script;
import org.mozilla.javascript.ScriptRuntime;
import org.mozilla.javascript.Scriptable;
import org.mozilla.javascript.ScriptableObject;

/**
 * A compiled script. Scripts keep a sign-on's data in globals, so each use runs the script, its create function and
 * {@code configure} afresh in a new scope.
 */
final class ProviderScript {
    private final Sandbox sandbox;
    private final HttpClient client;
    private final ScriptSettings settings;
    private final Script compiled;
    private final Allowance allowance = newAllowance();

    private ProviderScript(Sandbox sandbox, HttpClient client, ScriptSettings settings, Script compiled) {
        this.sandbox = sandbox;
        this.client = client;
        this.settings = settings;
        this.compiled = compiled;
    }

    static ProviderScript compile(Sandbox sandbox, HttpClient client, ScriptSettings settings)
            throws InvalidSettingException {
        try {
            Script compiled = sandbox.run(
                    new Budget(newAllowance()), context -> context.compileString(settings.source(), "script", 1, null));
            return new ProviderScript(sandbox, client, settings, compiled);
        } catch (ScriptFault fault) {
            throw new InvalidSettingException(ScriptSettings.SCRIPT, fault.describe(new Masker(List.of())));
        }
    }

    /** Gives the action a configured provider object. */
    <T> T use(Trace trace, Function<Instance, T> action) throws ScriptFault {
        Budget budget = new Budget(allowance);
        ScriptHttp http = new ScriptHttp(client, settings.hosts(), budget);
        return sandbox.run(budget, context -> {
            ScriptableObject scope = Sandbox.newScope(context);
            JavaLookAlikes.install(context, scope, trace);
            SysUtility.install(context, scope, http, trace);
            compiled.exec(context, scope, scope);
            Instance instance = new Instance(context, scope, create(context, scope), http, trace);
            instance.invoke("configure", Values.object(context, scope, settings.values()));
            return action.apply(instance);
        });
    }

    private static Allowance newAllowance() {
        return Allowance.forHeap(Runtime.getRuntime().maxMemory());
    }

    private Scriptable create(Context context, Scriptable scope) {
        String name = settings.createFunction();
        if (!(Values.get(scope, name) instanceof Callable create)) {
            throw ScriptRuntime.typeError("the script has no global function '" + name + "'; see createFunction");
        }
        if (create.call(context, scope, scope, new Object[0]) instanceof Scriptable provider
                && Values.get(provider, "authenticate") instanceof Callable) {
            return provider;
        }
        throw ScriptRuntime.typeError("'" + name + "' must return an object with an authenticate function");
    }

    /** The configured provider object, valid during one {@link #use}. */
    record Instance(Context context, Scriptable scope, Scriptable provider, ScriptHttp http, Trace trace) {

        JsonNode authenticate(Map<String, @Nullable Object> payload, boolean enablePasswordChange) {
            try {
                Object result = invoke("authenticate", Values.object(context, scope, payload), enablePasswordChange);
                return ScriptResult.read(context, scope, result);
            } catch (RhinoException e) {
                if (http.outage() == null) {
                    trace.noteOwnFailure();
                }
                throw e;
            }
        }

        /** The answer of {@code getConfigInfo} or {@code getLoginInfo}; missing if the script gives none. */
        JsonNode describe(String function) {
            Object result = invoke(function);
            return result == null ? MissingNode.getInstance() : Values.toJson(context, scope, result);
        }

        private @Nullable Object invoke(String name, Object... args) {
            Object member = Values.get(provider, name);
            if (member == null) {
                return null;
            }
            if (!(member instanceof Callable function)) {
                throw ScriptRuntime.typeError(name + " must be a function");
            }
            return Values.defined(function.call(context, scope, provider, args));
        }
    }
}
