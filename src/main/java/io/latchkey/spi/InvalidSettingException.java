package io.latchkey.spi;

/** A provider setting that cannot work. The message goes to the administrator, so it must not repeat a secret. */
public final class InvalidSettingException extends Exception {
    private static final long serialVersionUID = 1L;

    private final String setting;

    public InvalidSettingException(String setting, String message) {
        super(message);
        this.setting = setting;
    }

    /** The name of the setting at fault. */
    public String setting() {
        return setting;
    }
}
