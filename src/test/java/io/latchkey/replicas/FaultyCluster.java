package io.latchkey.replicas;

import io.latchkey.testing.Ports;
import io.latchkey.testing.Postgres;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Server;
import io.latchkey.testing.ServerBuilder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A writing and a reading replica on a primary with a synchronous standby, and what can go wrong with them. */
final class FaultyCluster implements AutoCloseable {
    private static final int WRITER = 0;
    private static final int READER = 1;

    enum Fault {
        KILL,
        PAUSE,
        STALLED_LINK,
        DATABASE_RESTART,
        FAILOVER
    }

    private final List<Relay> readersLinks = new ArrayList<>();
    private final List<ServerBuilder> builders;
    private final List<Server> replicas = new ArrayList<>();
    private Postgres primary = Postgres.start();
    private Postgres standby;
    /** Where the next standby will listen. Both URLs name all three ports. */
    private int sparePort = Ports.free();

    FaultyCluster() throws IOException {
        // A failover copies the data directory, so keep it small.
        primary.execute("alter system set max_wal_size = '128MB'");
        standby = primary.startStandby(Ports.free());
        primary.setSynchronous(true);
        List<Integer> ports = List.of(primary.port(), standby.port(), sparePort);
        for (int port : ports) {
            readersLinks.add(new Relay(port));
        }
        builders = List.of(
                replica(ports), replica(readersLinks.stream().map(Relay::port).toList()));
        builders.forEach(builder -> replicas.add(builder.launch()));
        replicas.forEach(Server::awaitReady);
    }

    /** A replica that is killed comes back on the same port. */
    Server writer() {
        return replicas.get(WRITER);
    }

    Server reader() {
        return replicas.get(READER);
    }

    Postgres primary() {
        return primary;
    }

    /** Returns once the fault is over and both replicas are ready. */
    void inject(Fault fault, Random random) throws InterruptedException {
        int victim = random.nextInt(3) == 0 ? WRITER : READER;
        int millis = 100 + random.nextInt(3000);
        switch (fault) {
            case KILL -> {
                replicas.get(victim).kill();
                replicas.set(victim, builders.get(victim).launch());
            }
            case PAUSE -> {
                signal("STOP", replicas.get(victim));
                Thread.sleep(millis);
                signal("CONT", replicas.get(victim));
            }
            case STALLED_LINK -> {
                readersLinks.forEach(Relay::stall);
                Thread.sleep(millis);
                readersLinks.forEach(Relay::resume);
            }
            case DATABASE_RESTART -> primary.restart();
            case FAILOVER -> failOver(millis);
        }
        replicas.forEach(Server::awaitReady);
    }

    @Override
    public void close() throws IOException {
        replicas.forEach(Server::kill);
        for (Relay link : readersLinks) {
            link.close();
        }
        standby.close();
        primary.close();
    }

    /** The old primary stays up for a while, beside a new one that has a standby and takes writes. */
    private void failOver(int overlapMillis) throws InterruptedException {
        Postgres old = primary;
        standby.promote();
        primary = standby;
        standby = primary.startStandby(sparePort);
        primary.setSynchronous(true);
        Thread.sleep(overlapMillis);
        old.close();
        sparePort = old.port();
    }

    private ServerBuilder replica(List<Integer> databasePorts) {
        return Server.builder()
                .database(Postgres.urlOf(primary, databasePorts))
                .env("LATCHKEY_DEMO", "false")
                .env("LATCHKEY_CONFIRM_PRIMARY", "true")
                .env("QUARKUS_HTTP_PORT", String.valueOf(Ports.free()));
    }

    private static void signal(String name, Server replica) {
        Programs.run("sh", "-c", "kill -" + name + " " + replica.pid()).successfulOutput();
    }
}
