# kubectl -n argocd patch configmap argocd-cm --type merge --patch-file deploy/argocd/health.yaml
# Every kind has the same conditions, so one script serves them all. It needs none of Lua's libraries.
data:
  resource.customizations.health.cogwheel.dev_IssueSet: &health |
    local status = obj.status
    if status == nil or status.conditions == nil or status.observedGeneration ~= obj.metadata.generation then
      return {status = "Progressing", message = "Waiting for Cogwheel to see this spec"}
    end
    local ready, stalled = {}, false
    for _, condition in ipairs(status.conditions) do
      if condition.type == "Ready" then ready = condition end
      if condition.type == "Stalled" and condition.status == "True" then stalled = true end
    end
    local health = "Progressing"
    if obj.metadata.deletionTimestamp ~= nil then
      health = "Progressing"
    elseif ready.status == "True" then
      health = "Healthy"
    elseif status.health == "Suspended" then
      health = "Suspended"
    elseif stalled or status.health == "Degraded" then
      health = "Degraded"
    end
    return {status = health, message = ready.message}
  resource.customizations.health.cogwheel.dev_PathReconciler: *health
  resource.customizations.health.cogwheel.dev_Experiment: *health
  resource.customizations.health.cogwheel.dev_ModalityModule: *health
