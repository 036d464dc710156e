apiVersion: 1
providers:
  - name: samovar
    type: file
    options:
      path: /etc/grafana/dashboards
