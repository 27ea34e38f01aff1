package io.latchkey.spi;

import java.util.List;

/** The fields that a client asks a person for, and links to show beside them. */
public record LoginForm(List<Field> fields, List<Link> links) {

    public static final LoginForm NAME_AND_PASSWORD = new LoginForm(
            List.of(
                    new Field("username", "User name", "Your user name", "text", 256),
                    new Field("password", "Password", "Your password", "password", 1024)),
            List.of());

    public LoginForm {
        fields = List.copyOf(fields);
        links = List.copyOf(links);
    }

    /**
     * One input of the form.
     *
     * @param name the field to post
     * @param type {@code text}, {@code password} or {@code number}
     */
    public record Field(String name, String display, String description, String type, int length) {}

    /** A page such as "Forgot your password?". */
    public record Link(String display, String href) {}
}
