package io.latchkey.database;

import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** A replica is ready while it can answer checks. This asks memory, so a hung database cannot hang the probe. */
@Readiness
@Singleton
class FeedHealth implements HealthCheck {
    private final Freshness freshness;

    FeedHealth(Freshness freshness) {
        this.freshness = freshness;
    }

    @Override
    public HealthCheckResponse call() {
        return HealthCheckResponse.named("change-feed")
                .status(freshness.isReady())
                .build();
    }
}
