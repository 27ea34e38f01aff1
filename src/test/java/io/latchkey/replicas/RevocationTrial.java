package io.latchkey.replicas;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.testing.Protocol;
import io.latchkey.testing.Server;
import io.restassured.response.Response;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import org.assertj.core.api.SoftAssertions;

/** Every kind of change on one replica, while each credential is in constant use on another. */
final class RevocationTrial implements AutoCloseable {
    private final List<Revocation> revocations;
    private final List<Probe> probes;
    private List<Replied> replies = List.of();

    private record Replied(long at, CompletableFuture<Integer> nextAnswer) {}

    /** Returns once the reader has accepted each credential. */
    RevocationTrial(Server writer, Server reader) {
        revocations = Revocation.everyKind(writer);
        long start = System.nanoTime();
        probes = revocations.stream()
                .map(each -> new Probe(reader, each.api(), each.credential()))
                .toList();
        probes.forEach(probe -> probe.awaitSince(start, 200));
    }

    void makeChanges() {
        makeChanges(1);
    }

    /** A change that is answered 503 is sent again, as its Retry-After asks, until it has had this many tries. */
    void makeChanges(int tries) {
        replies = Protocol.inParallel(revocations.size(), i -> {
            Response reply = revocations.get(i).change().get();
            for (int tried = 1; tried < tries && reply.statusCode() == 503; tried++) {
                reply = revocations.get(i).change().get();
            }
            Replied replied = new Replied(System.nanoTime(), probes.get(i).sendNow());
            assertThat(reply.statusCode())
                    .as(revocations.get(i).kind() + ": " + reply.asString())
                    .isIn(200, 204);
            return replied;
        });
    }

    void awaitUnavailable() {
        for (int i = 0; i < probes.size(); i++) {
            probes.get(i).awaitSince(replies.get(i).at(), 503);
        }
    }

    /** Waits for the reader to refuse each credential, and fails if it gave any other verdict after a reply. */
    void assertNoLateAcceptance() {
        SoftAssertions softly = new SoftAssertions();
        for (int i = 0; i < probes.size(); i++) {
            Revocation revocation = revocations.get(i);
            Replied reply = replies.get(i);
            probes.get(i).awaitSince(reply.at(), revocation.refusals().get(0));
            Set<Integer> statuses = new TreeSet<>(probes.get(i).since(reply.at()));
            statuses.add(reply.nextAnswer().join());
            softly.assertThat(statuses).as(revocation.kind()).isSubsetOf(revocation.refusals());
        }
        softly.assertAll();
    }

    @Override
    public void close() {
        probes.forEach(Probe::close);
    }
}
