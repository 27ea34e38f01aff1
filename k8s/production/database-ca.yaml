apiVersion: apps/v1
kind: Deployment
metadata:
  name: latchkey
spec:
  template:
    spec:
      containers:
        - name: latchkey
          volumeMounts:
            - name: database-ca
              mountPath: /etc/latchkey/database
              readOnly: true
      volumes:
        - name: database-ca
          secret:
            secretName: latchkey-db-ca
            # The secret also holds the authority's private key, which the pod must not get.
            items:
              - key: ca.crt
                path: ca.crt
