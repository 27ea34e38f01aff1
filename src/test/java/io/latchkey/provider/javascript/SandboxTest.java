package io.latchkey.provider.javascript;

import static io.latchkey.provider.javascript.Scripts.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.latchkey.spi.AuthenticationResult.Authenticated;
import io.latchkey.spi.AuthenticationResult.Rejected;
import io.latchkey.spi.AuthenticationResult.Unavailable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mozilla.javascript.Context;

class SandboxTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Packages",
                "JavaAdapter",
                "JavaImporter",
                "importClass",
                "getClass",
                "javax",
                "load",
                "readFile",
                "environment",
                "XML",
                "Continuation",
                "ArrayBuffer",
                "java.io",
                "java.lang.Runtime",
                "java.lang.System.getenv",
                "java.lang.System.out.getClass",
                "payload.getClass",
                "payload.username.getClass",
                "SysUtility.restGet.getClass",
                "caught.rhinoException",
                "caught.javaException"
            })
    void hasNoJava(String name) throws Exception {
        assertThat(run("try { null.x; } catch (e) { caught = e; } return {errorMessage: typeof " + name + "};"))
                .isEqualTo(new Rejected("undefined"));
    }

    @Test
    void javaTypePointsToTheAlternatives() throws Exception {
        assertThat(((Unavailable) run("Java.type('java.util.Hashtable');")).reason())
                .contains("line 1", "LDAP provider", "Java SPI");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            for (;;) {}                                                   | the script
            /(a+)+$/.test('a'.repeat(60) + '!')                           | the script
            var a = []; for (;;) a.push('x'.repeat(1000))                 | allocated more than
            var s = 'x'; for (var i = 0; i < 26; i++) s += s; s.charAt(9) | allocated more than
            new Array(1e9).fill(0)                                        | fill with a size
            Array.prototype.fill.call({length: '1000000000'}, 0)          | fill with a size
            new Array(4e9).indexOf(1)                                     | indexOf with a size
            Array.from({length: 1e9})                                     | from with a size
            new Array(1e5).join('x'.repeat(1e5))                          | join with a size
            'x'.repeat(1e9)                                               | repeat with a size
            'x'.padEnd(1e9)                                               | padEnd with a size
            """)
    void aScriptCannotCatchItsLimits(String excess, String reason) throws Exception {
        var result = run("try { " + excess + " } catch (e) {} finally { return {roleNames: []}; }");

        assertThat(result)
                .isInstanceOfSatisfying(
                        Unavailable.class, fault -> assertThat(fault.reason()).contains(reason));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(function f() { f(); })()",
                "(function f() { [1].forEach(f); })()",
                "({get x() { return this.x; }}).x"
            })
    void limitsRecursion(String call) throws Exception {
        assertThat(((Unavailable) run(call)).reason()).contains("maximum stack depth");
    }

    @Test
    void runsThatComputeForLongTakeTurns() {
        Allowance allowance = Allowance.forHeap(1L << 30);
        Semaphore turn = allowance.cpu();
        Sandbox sandbox = new Sandbox();
        Callable<Object> spin = () -> sandbox.run(
                new Budget(allowance),
                context -> context.evaluateString(Sandbox.newScope(context), "for (;;) {}", "script", 1, null));
        ExecutorService threads = Executors.newCachedThreadPool();
        List<Future<Object>> runs = List.of(threads.submit(spin), threads.submit(spin));

        await().until(turn::hasQueuedThreads);
        threads.shutdownNow();

        assertThat(runs).allSatisfy(run -> assertThatThrownBy(run::get).hasCauseInstanceOf(ScriptFault.class));
        assertThat(turn.availablePermits()).isOne();
    }

    @Test
    void onASmallHeapRunsThatAllocateMuchTakeTurns() throws Exception {
        Allowance allowance = Allowance.forHeap(96L << 20);
        Sandbox sandbox = new Sandbox();
        Function<String, Callable<Object>> script = source -> () -> sandbox.run(
                new Budget(allowance),
                context -> context.evaluateString(Sandbox.newScope(context), source, "script", 1, null));
        script.apply("1 + 1").call();
        assertThat(allowance.memory().drainPermits()).isOne();
        FutureTask<Object> large = new FutureTask<>(script.apply("'x'.repeat(2e6).length"));
        new Thread(large).start();

        await().until(allowance.memory()::hasQueuedThreads);
        assertThat(script.apply("1 + 1").call()).as("a small run does not wait").isNotNull();
        allowance.memory().release();

        assertThat(Context.toNumber(large.get())).isEqualTo(2e6);
        assertThat(allowance.memory().availablePermits()).isOne();
    }

    @Test
    void guardedFunctionsStillWork() throws Exception {
        var result = run(
                "return {errorMessage: [3, 1, 2].sort().map(n => 'a'.repeat(n).padStart(3, '-')).concat(Array.from('xy'), [].slice.call(arguments, 1)).join()};");

        assertThat(result).isEqualTo(new Rejected("--a,-aa,aaa,x,y,false"));
    }

    @Test
    void aSignOnLeavesNothingForTheNext() throws Exception {
        var script = Scripts.configure(Scripts.around("""
                var seen = [typeof leak, typeof ({}).leak2, typeof this.leak3, typeof SysUtility.leak4, RegExp.$1];
                leak = Object.prototype.leak2 = this.leak3 = SysUtility.leak4 = payload.password;
                /(.+)/.test(payload.password);
                return {roleNames: seen};"""), Map.of());

        script.authenticate(Scripts.request(Map.of()), false);

        assertThat(((Authenticated) script.authenticate(Scripts.request(Map.of()), false)).roleNames())
                .containsExactly("undefined", "undefined", "undefined", "undefined", "");
    }
}
