apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: latchkey
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: latchkey
  minReplicas: 2
  # Each replica may hold 19 connections; the database's max_connections must cover one more replica than this.
  maxReplicas: 8
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 80
