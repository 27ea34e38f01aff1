# Egress is open, because upstreams and directories are set at run time.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: latchkey
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: latchkey
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels:
              latchkey-client: "true"
      ports:
        - port: http
    - from:
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
      ports:
        - port: management
