apiVersion: apps/v1
kind: Deployment
metadata:
  name: latchkey
spec:
  # No "replicas": the autoscaler owns that number, and every apply would set it back.
  strategy:
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: latchkey
  template:
    metadata:
      labels:
        app.kubernetes.io/name: latchkey
    spec:
      automountServiceAccountToken: false
      # A Service named latchkey would otherwise add LATCHKEY_* variables.
      enableServiceLinks: false
      # The shutdown delay (5 s) and time-out (20 s), and some to spare.
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: latchkey
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: latchkey
      containers:
        - name: latchkey
          image: latchkey:0.2.0
          # Without a CPU limit the process would size its pools, and so its memory, by the node.
          args: ["-Xmx96m", "-XX:ActiveProcessorCount=2"]
          ports:
            - name: http
              containerPort: 8080
            - name: management
              containerPort: 9000
          envFrom:
            - configMapRef:
                name: latchkey
          env:
            - name: LATCHKEY_ADMIN_PASSWORD
              valueFrom:
                secretKeyRef:
                  name: latchkey-admin
                  key: password
            - name: QUARKUS_DATASOURCE_USERNAME
              valueFrom:
                secretKeyRef:
                  name: latchkey-db-app
                  key: username
            - name: QUARKUS_DATASOURCE_PASSWORD
              valueFrom:
                secretKeyRef:
                  name: latchkey-db-app
                  key: password
          # The ports open once the database has answered and is migrated; allow ten minutes for that.
          startupProbe:
            httpGet:
              path: /q/health/started
              port: management
            periodSeconds: 1
            failureThreshold: 600
          readinessProbe:
            httpGet:
              path: /q/health/ready
              port: management
            periodSeconds: 1
            timeoutSeconds: 3
            failureThreshold: 2
          livenessProbe:
            httpGet:
              path: /q/health/live
              port: management
            periodSeconds: 10
            timeoutSeconds: 3
            failureThreshold: 3
          resources:
            requests:
              cpu: 250m
              memory: 192Mi
            limits:
              memory: 256Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            # An import waits here while it is read.
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir:
            sizeLimit: 256Mi
