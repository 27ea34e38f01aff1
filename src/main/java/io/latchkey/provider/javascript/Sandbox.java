package io.latchkey.provider.javascript;

import java.util.List;
import java.util.function.Function;
import org.mozilla.javascript.Context;
import org.mozilla.javascript.ContextFactory;
import org.mozilla.javascript.RhinoException;
import org.mozilla.javascript.ScriptableObject;

/** Rhino with no way out to Java, under a {@link Budget}. */
final class Sandbox extends ContextFactory {
    private static final int MAX_STACK_DEPTH = 200;
    private static final int INSTRUCTIONS_BETWEEN_CHECKS = 1000;

    // Rhino's own extensions, and the buffers that can take any amount of memory in one step.
    private static final List<String> REMOVED = List.of(
            "Continuation",
            "Script",
            "ArrayBuffer",
            "DataView",
            "Int8Array",
            "Uint8Array",
            "Uint8ClampedArray",
            "Int16Array",
            "Uint16Array",
            "Int32Array",
            "Uint32Array",
            "BigInt64Array",
            "BigUint64Array",
            "Float32Array",
            "Float64Array");

    /** Runs the action on this thread. Every way in which a script can go wrong becomes a {@link ScriptFault}. */
    <T> T run(Budget budget, Function<Context, T> action) throws ScriptFault {
        try (budget;
                Context context = enterContext()) {
            context.putThreadLocal(Budget.class, budget);
            T result = action.apply(context);
            budget.check();
            return result;
        } catch (RhinoException e) {
            throw new ScriptFault(e.lineNumber(), e.details());
        } catch (Budget.Exceeded e) {
            throw new ScriptFault(0, e.reason());
        } catch (StackOverflowError e) {
            // Recursion through built-in functions grows Java's stack, which Rhino does not count.
            throw new ScriptFault(0, "Exceeded maximum stack depth");
        } catch (OutOfMemoryError e) {
            // One step can ask for more than the heap before the budget is next checked.
            throw new ScriptFault(0, "the script asked for more memory than there is");
        } catch (RuntimeException e) {
            // Its message may quote the script's data.
            throw new ScriptFault(
                    0, "the script made the engine fail with " + e.getClass().getName());
        }
    }

    /** Globals of its own for one run, built-in objects included, so that no run can leave anything for another. */
    static ScriptableObject newScope(Context context) {
        ScriptableObject scope = context.initSafeStandardObjects();
        REMOVED.forEach(scope::delete);
        SizeGuards.install(scope);
        return scope;
    }

    @Override
    protected Context makeContext() {
        Context context = super.makeContext();
        context.setLanguageVersion(Context.VERSION_ES6);
        // Only the interpreter counts stack depth, and a native image cannot load generated classes.
        context.setInterpretedMode(true);
        context.setMaximumInterpreterStackDepth(MAX_STACK_DEPTH);
        context.setInstructionObserverThreshold(INSTRUCTIONS_BETWEEN_CHECKS);
        context.setClassShutter(className -> false);
        return context;
    }

    @Override
    protected boolean hasFeature(Context context, int feature) {
        return feature != Context.FEATURE_E4X && super.hasFeature(context, feature);
    }

    @Override
    protected void observeInstructionCount(Context context, int instructions) {
        Budget.of(context).check();
    }
}
