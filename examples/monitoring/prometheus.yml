# Scrapes Latchkey's management port. Start it in this directory:
#   prometheus --config.file=prometheus.yml --web.listen-address=127.0.0.1:9090
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: latchkey
    metrics_path: /q/metrics
    static_configs:
      # List every replica. Behind a load balancer, each scrape would read another replica's counters.
      - targets: ["127.0.0.1:9000"]
