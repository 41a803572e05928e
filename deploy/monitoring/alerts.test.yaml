# promtool test rules alerts.test.yaml
rule_files: [alerts.yaml]
tests:
  - name: a healthy study that runs to its time limit raises nothing
    interval: 1m
    input_series:
      - { series: 'phipack_running{study="a"}', values: 1x60 stale }
      - { series: 'phipack_elapsed_seconds{study="a"}', values: 0+60x60 stale }
      - { series: 'phipack_time_limit_seconds{study="a"}', values: 3630x60 stale }
      - { series: 'phipack_best_age_seconds{study="a"}', values: 0+60x60 stale }
      - { series: 'phipack_starts_set_aside{study="a"}', values: 0x60 stale }
      - { series: phipack_workers, values: 8x60 stale }
      - { series: phipack_workers_lost_total, values: 0x40 8x19 stale }
      - { series: phipack_refused_total, values: 0x60 stale }
      - { series: phipack_journal_sync_seconds, values: 0.01x60 stale }
    promql_expr_test:
      - { expr: 'count_over_time(ALERTS{alertstate="firing"}[2h])', eval_time: 100m, exp_samples: [] }

  - name: a study with every fault raises every alert
    interval: 1m
    input_series:
      - { series: 'phipack_running{study="a"}', values: 1x60 stale }
      - { series: 'phipack_elapsed_seconds{study="a"}', values: 30000+60x60 stale }
      - { series: 'phipack_time_limit_seconds{study="a"}', values: 86400x60 stale }
      - { series: 'phipack_best_age_seconds{study="a"}', values: 20000+60x60 stale }
      - { series: 'phipack_starts_set_aside{study="a"}', values: 0x30 1x29 stale }
      - { series: phipack_workers, values: 8x30 0x29 stale }
      - { series: phipack_workers_lost_total, values: 0+2x60 stale }
      - { series: phipack_refused_total, values: 0x30 1x29 stale }
      - { series: phipack_journal_sync_seconds, values: 5x60 stale }
    promql_expr_test:
      - expr: count(count by (alertname) (count_over_time(ALERTS{alertstate="firing"}[2h])))
        eval_time: 100m
        exp_samples: [{ labels: "{}", value: 7 }]
