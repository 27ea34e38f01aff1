# After a change, run: promtool test rules alerts.test.yml
groups:
  - name: latchkey
    rules:
      - alert: LatchkeyReplicaDown
        expr: up{job="latchkey"} == 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: Prometheus cannot scrape {{ $labels.instance }}.

      # A replica answers from memory only while its latest poll of the database is under 250 ms old.
      - alert: LatchkeyFeedStale
        expr: latchkey_feed_age_seconds > 0.25
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} is behind the database, so its checks wait or fail."

      - alert: LatchkeyChecksUnavailable
        expr: |
          sum by (job) (rate(latchkey_checks_total{outcome="unavailable"}[5m]))
            / sum by (job) (rate(latchkey_checks_total[5m])) > 0.01
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $value | humanizePercentage }} of checks get a 503."

      - alert: LatchkeySignOnsUnavailable
        expr: |
          sum by (job) (rate(latchkey_sign_ons_total{outcome="unavailable"}[5m]))
            / sum by (job) (rate(latchkey_sign_ons_total[5m])) > 0.05
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $value | humanizePercentage }} of sign-ons get a 503."

      # The second condition keeps a few mistyped passwords on a quiet night from raising it.
      - alert: LatchkeySignOnsRefused
        expr: |
          sum by (job) (rate(latchkey_sign_ons_total{outcome=~"refused|throttled"}[5m]))
            / sum by (job) (rate(latchkey_sign_ons_total[5m])) > 0.5
          and sum by (job) (rate(latchkey_sign_ons_total{outcome=~"refused|throttled"}[5m])) * 60 > 10
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $value | humanizePercentage }} of sign-ons are refused or throttled."

      - alert: LatchkeyUsageDropped
        expr: increase(latchkey_usage_dropped_total[15m]) > 0
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} left requests out of the usage figures."

      - alert: LatchkeyAccessLogDropped
        expr: increase(latchkey_access_log_dropped_total[15m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} dropped lines of the access log."
