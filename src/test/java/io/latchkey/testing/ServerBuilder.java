package io.latchkey.testing;

import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The settings of a {@link Server}. Unless told otherwise it gets an empty database of its own. */
public final class ServerBuilder {
    static final String URL = "QUARKUS_DATASOURCE_JDBC_URL";

    private final Map<String, String> environment = new HashMap<>(Map.of(
            "LATCHKEY_ADMIN_PASSWORD", Server.ADMIN_PASSWORD,
            "LATCHKEY_DEMO", "true",
            "LATCHKEY_TRUSTED_PROXIES", "127.0.0.1/32",
            "QUARKUS_HTTP_HOST", "127.0.0.1",
            "QUARKUS_MANAGEMENT_HOST", "127.0.0.1"));
    private final List<String> options = new ArrayList<>();
    private List<String> command;
    private Path jar = Server.isNative() ? null : Server.JAR;
    private Path dataDir;
    private boolean embedded;

    ServerBuilder() {}

    /** Sets a variable; null removes one that the harness sets. */
    public ServerBuilder env(String name, String value) {
        environment.compute(name, (key, old) -> value);
        return this;
    }

    /** An option for the JVM. The native binary is given only those that it shares, such as -D and -Xmx. */
    public ServerBuilder jvmOption(String option) {
        options.add(option);
        return this;
    }

    /** Servers given the same Postgres, or the same URL, are replicas. */
    public ServerBuilder database(Postgres postgres) {
        return database(postgres.url());
    }

    public ServerBuilder database(String jdbcUrl) {
        return env(URL, jdbcUrl);
    }

    /** With no {@link #database} beside it, the server runs its embedded database there. */
    public ServerBuilder dataDir(Path directory) {
        dataDir = directory.toAbsolutePath();
        embedded = true;
        return this;
    }

    /** Runs this instead of the packaged product: another copy of it, or a launcher. */
    public ServerBuilder command(List<String> replacement) {
        command = List.copyOf(replacement);
        return this;
    }

    /** Runs this jar, such as an earlier release's, even when the tests are of the native binary. */
    public ServerBuilder jar(Path other) {
        jar = other;
        return this;
    }

    /** Starts the server and waits until it is ready. */
    public Server start() {
        return launch().awaitReady();
    }

    /** Starts the server and returns at once. */
    public Server launch() {
        var variables = new HashMap<>(environment);
        if (!embedded) {
            variables.computeIfAbsent(URL, name -> Postgres.shared().newDatabase());
        }
        Path data = dataDir != null ? dataDir : Scratch.directory("data");
        variables.put("LATCHKEY_DATA_DIR", data.toString());
        variables.computeIfAbsent("QUARKUS_HTTP_PORT", name -> String.valueOf(Ports.free()));
        variables.computeIfAbsent("QUARKUS_MANAGEMENT_PORT", name -> String.valueOf(Ports.free()));
        return new Server(command != null ? command : packagedProduct(), variables, data);
    }

    /** Runs the product with these arguments until it ends, and returns what it printed. */
    public Programs.Result runWith(String... arguments) {
        var line = new ArrayList<>(command != null ? command : packagedProduct());
        line.addAll(List.of(arguments));
        Server server = command(line).launch();
        return new Programs.Result(server.awaitExit(), server.log());
    }

    public List<String> packagedProduct() {
        var line = new ArrayList<String>();
        if (jar == null) {
            line.add(Path.of(System.getProperty(Server.BINARY)).toAbsolutePath().toString());
            options.stream()
                    .filter(option -> option.matches("-(D|Xmx|XX:ActiveProcessorCount).*"))
                    .forEach(line::add);
            return line;
        }
        if (jar.equals(Server.JAR)) {
            line.addAll(ClassArchive.options());
        }
        line.addAll(options);
        return java(line, jar);
    }

    static List<String> java(List<String> options, Path jar) {
        var line = new ArrayList<String>();
        line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        // Tests start many short-lived servers, so start-up counts for more than peak speed.
        line.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:CompileThresholdScaling=3"));
        line.addAll(List.of("-XX:+UseSerialGC", "-Xms256m", "-XX:MetaspaceSize=200m"));
        line.addAll(options);
        line.addAll(List.of("-jar", jar.toString()));
        return line;
    }
}
