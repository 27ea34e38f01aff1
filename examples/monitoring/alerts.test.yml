# Each alert has a case that raises it, and a near one that must not. "0+60x9" is 0, 60, 120 and so on, a minute apart.
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: a replica stays down, while another restarts
    interval: 1m
    input_series:
      - { series: 'up{job="latchkey", instance="a"}', values: 1 0 0 0 }
      - { series: 'up{job="latchkey", instance="b"}', values: 1 1 0 0 }
      - { series: 'up{job="other", instance="c"}', values: 0 0 0 0 }
    alert_rule_test:
      - alertname: LatchkeyReplicaDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: { severity: warning, job: latchkey, instance: a }
            exp_annotations: { summary: Prometheus cannot scrape a. }

  - name: one feed stays behind, one is late once, and one is just in time
    interval: 1m
    input_series:
      - { series: 'latchkey_feed_age_seconds{instance="a"}', values: 0.05 0.3 0.3 }
      - { series: 'latchkey_feed_age_seconds{instance="b"}', values: 0.05 0.05 2 }
      - { series: 'latchkey_feed_age_seconds{instance="c"}', values: 0.24 0.24 0.24 }
    alert_rule_test:
      - alertname: LatchkeyFeedStale
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: critical, instance: a }
            exp_annotations: { summary: "a is behind the database, so its checks wait or fail." }

  - name: 503s are a share of the checks of all replicas, and refusals are not among them
    interval: 1m
    input_series:
      - { series: 'latchkey_checks_total{job="bad", instance="a", outcome="allowed"}', values: 0+980x9 }
      - { series: 'latchkey_checks_total{job="bad", instance="b", outcome="unavailable"}', values: 0+20x9 }
      - { series: 'latchkey_checks_total{job="fine", outcome="refused"}', values: 0+995x9 }
      - { series: 'latchkey_checks_total{job="fine", outcome="unavailable"}', values: 0+5x9 }
      - { series: 'latchkey_checks_total{job="idle", outcome="unavailable"}', values: 7+0x9 }
    alert_rule_test:
      - { alertname: LatchkeyChecksUnavailable, eval_time: 2m, exp_alerts: [] }
      - alertname: LatchkeyChecksUnavailable
        eval_time: 9m
        exp_alerts:
          - exp_labels: { severity: critical, job: bad }
            exp_annotations: { summary: 2% of checks get a 503. }

  - name: sign-ons cannot be checked
    interval: 1m
    input_series:
      - { series: 'latchkey_sign_ons_total{job="bad", outcome="success"}', values: 0+90x9 }
      - { series: 'latchkey_sign_ons_total{job="bad", outcome="unavailable"}', values: 0+10x9 }
      - { series: 'latchkey_sign_ons_total{job="fine", outcome="refused"}', values: 0+96x9 }
      - { series: 'latchkey_sign_ons_total{job="fine", outcome="unavailable"}', values: 0+4x9 }
    alert_rule_test:
      - { alertname: LatchkeySignOnsUnavailable, eval_time: 4m, exp_alerts: [] }
      - alertname: LatchkeySignOnsUnavailable
        eval_time: 9m
        exp_alerts:
          - exp_labels: { severity: critical, job: bad }
            exp_annotations: { summary: 10% of sign-ons get a 503. }

  - name: refusals count when they are both many and the majority
    interval: 1m
    input_series:
      - { series: 'latchkey_sign_ons_total{job="guessed", outcome="success"}', values: 0+4x15 }
      - { series: 'latchkey_sign_ons_total{job="guessed", outcome="refused"}', values: 0+6x15 }
      - { series: 'latchkey_sign_ons_total{job="guessed", outcome="throttled"}', values: 0+6x15 }
      - { series: 'latchkey_sign_ons_total{job="quiet", outcome="refused"}', values: 0+9x15 }
      - { series: 'latchkey_sign_ons_total{job="busy", outcome="success"}', values: 0+60x15 }
      - { series: 'latchkey_sign_ons_total{job="busy", outcome="refused"}', values: 0+40x15 }
    alert_rule_test:
      - { alertname: LatchkeySignOnsRefused, eval_time: 9m, exp_alerts: [] }
      - alertname: LatchkeySignOnsRefused
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: warning, job: guessed }
            exp_annotations: { summary: 75% of sign-ons are refused or throttled. }

  - name: one dropped count raises an alert for a while, and a restart raises none
    interval: 1m
    input_series:
      - { series: 'latchkey_usage_dropped_total{instance="a"}', values: 0 0 1+0x20 }
      - { series: 'latchkey_usage_dropped_total{instance="b"}', values: 5 5 0+0x20 }
      - { series: 'latchkey_access_log_dropped_total{instance="a"}', values: 5 5 0+0x20 }
      - { series: 'latchkey_access_log_dropped_total{instance="b"}', values: 0 0 1+0x20 }
    alert_rule_test:
      - alertname: LatchkeyUsageDropped
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: critical, instance: a }
            exp_annotations: { summary: a left requests out of the usage figures. }
      - alertname: LatchkeyAccessLogDropped
        eval_time: 2m
        exp_alerts:
          - exp_labels: { severity: warning, instance: b }
            exp_annotations: { summary: b dropped lines of the access log. }
      - { alertname: LatchkeyUsageDropped, eval_time: 20m, exp_alerts: [] }
      - { alertname: LatchkeyAccessLogDropped, eval_time: 20m, exp_alerts: [] }
