# A knowledge module. The label makes cog_run and cog_chat draw on it in this namespace.
apiVersion: v1
kind: ConfigMap
metadata:
  name: cog-team-conventions
  labels:
    cogwheel.dev/knowledge: "true"
data:
  manifest.json: |
    {
      "name": "cog-team-conventions",
      "version": "0.1.0",
      "description": "How this team labels and triages issues",
      "capabilities": ["triage"],
      "requires": ["cogwheel"]
    }
  triage.md: |
    # Triage

    ## Label a vulnerability

    An IssueSet for vulnerabilities has the label `security`, and a template label `severity:{{severity}}`.

    ## Escalate a critical finding

    Assign a critical finding to whoever is on call, and fix it within two working days.
