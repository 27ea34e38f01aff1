# The operator adds the Service latchkey-db-rw and the secrets latchkey-db-app and latchkey-db-ca.
apiVersion: postgresql.cnpg.io/v1
kind: Cluster
metadata:
  name: latchkey-db
spec:
  instances: 3
  # An old primary closes its connections at once, where the default would keep them for 180 s.
  smartShutdownTimeout: 0
  bootstrap:
    initdb:
      database: latchkey
      owner: latchkey
      dataChecksums: true
  postgresql:
    parameters:
      max_connections: "200"
    # A commit waits for a standby, and only a standby that has every commit is promoted.
    # Otherwise a failover could bring a disabled token back.
    synchronous:
      method: any
      number: 1
      dataDurability: required
      failoverQuorum: true
  affinity:
    podAntiAffinityType: required
  storage:
    size: 10Gi
  resources:
    requests:
      cpu: 500m
      memory: 1Gi
    limits:
      memory: 1Gi
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: latchkey-db
spec:
  podSelector:
    matchLabels:
      cnpg.io/cluster: latchkey-db
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: latchkey
      ports:
        - port: 5432
    - from:
        - podSelector:
            matchLabels:
              cnpg.io/cluster: latchkey-db
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: cnpg-system
    - from:
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
      ports:
        - port: 9187
