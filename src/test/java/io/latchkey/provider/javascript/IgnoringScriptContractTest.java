package io.latchkey.provider.javascript;

/** The same script, set to ignore requests to change a password. */
class IgnoringScriptContractTest extends ChangingScriptContractTest {
    @Override
    protected boolean changesPasswords() {
        return false;
    }
}
