# Prometheus alert rules. See docs/monitoring.md.
groups:
  - name: phipack
    rules:
      - alert: PhipackCoordinatorLost
        # A coordinator also goes when its study ends, so this asks whether a limit was still far off.
        expr: >
          (
            last_over_time(phipack_time_limit_seconds[1h]) - last_over_time(phipack_elapsed_seconds[1h]) > 300
            and last_over_time(phipack_running[1h]) == 1
          )
          unless on (job, study) phipack_running
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "Study {{ $labels.study }} has had no coordinator for 15 minutes, with time left to run."

      - alert: PhipackNoWorkers
        expr: phipack_workers == 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "The coordinator at {{ $labels.instance }} has had no worker for 15 minutes, and its clock runs on."

      - alert: PhipackWorkersKeepDying
        expr: increase(phipack_workers_lost_total[30m]) > 5 + 2 * max_over_time(phipack_workers[30m])
        labels: { severity: warning }
        annotations:
          summary: "Workers of {{ $labels.instance }} are lost again and again. Look at their memory limit."

      - alert: PhipackStartsSetAside
        expr: delta(phipack_starts_set_aside[1h]) > 0
        labels: { severity: warning }
        annotations:
          summary: "Study {{ $labels.study }} set aside a start that kept failing. `coordinator status` gives the cause."

      - alert: PhipackRefusals
        expr: increase(phipack_refused_total[15m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "The coordinator at {{ $labels.instance }} refused a worker or a report: {{ $labels.reason }}."

      - alert: PhipackSlowJournal
        expr: avg_over_time(phipack_journal_sync_seconds[10m]) > 2
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "Writing the journal at {{ $labels.instance }} takes seconds. Look at its file system."

      - alert: PhipackNoProgress
        expr: phipack_best_age_seconds > 6 * 3600 and phipack_best_age_seconds > phipack_elapsed_seconds / 2 and phipack_running == 1
        labels: { severity: info }
        annotations:
          summary: "Study {{ $labels.study }} has not improved for over half of its time. It may be worth stopping."
