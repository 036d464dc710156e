global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files:
  - verdicts.yml
  - alerts.yml

scrape_configs:
  - job_name: edge
    # The name has an address for each container, however many there are.
    dns_sd_configs:
      - names: [edge]
        type: A
        port: 9464
        refresh_interval: 5s

  - job_name: staging
    static_configs:
      - targets: ['staging:9464']

  - job_name: balancer
    params:
      scope: [frontend, backend]
    static_configs:
      - targets: ['balancer:9464']
