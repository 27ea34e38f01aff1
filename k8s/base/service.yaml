apiVersion: v1
kind: Service
metadata:
  name: latchkey
spec:
  selector:
    app.kubernetes.io/name: latchkey
  ports:
    - name: http
      port: 8080
      targetPort: http
