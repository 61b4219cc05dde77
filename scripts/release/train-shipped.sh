#!/usr/bin/env bash
# Trains the policies inside the binary, into runs/, and exports them to checkpoints/. Build again afterwards.
#
#   scripts/release/train-shipped.sh [world] [guided] [tracks] [guided-tracks] [points] [paper-nba] [paper-stu]
#
# Run again, it goes on where it stopped.
set -euo pipefail
cd "$(dirname "$0")/../.."
cli="${LABEL_CLI:-target/release/label-cli}"

# train RUN CONFIG [KEY=VALUE]...
train() {
  local out="runs/$1" config="configs/$2.toml"
  shift 2
  if [ -e "$out/checkpoint.safetensors" ]; then
    "$cli" train --out "$out" --resume
  else
    "$cli" train --out "$out" --config "$config" "${@/#/--set=}"
  fi
}

# Long steps learn quickly, and short ones then react sooner. A longer second stage moves more and hides no less.
# The third teaches labels to rest.
world() {
  local restless=(brake=false calm.moving=0 calm.accel=0 reward.margin=0.04)
  train world-base shipped "${restless[@]}" ppo.steps=60000000 step_seconds=0.08 ppo.gamma=0.96 ppo.lambda=0.8 \
    'ppo.log_deviation=[-0.7,-1.7]' reward.travel=0.005 reward.dist=0.025 \
    augment.overlays=0.06 augment.views=0.2 augment.sizes=0.12 control.dead_zone=0.05 validations=5
  train world-quick shipped "${restless[@]}" start_from=runs/world-base ppo.steps=8000000 ppo.minibatch=8192 \
    ppo.rate=4e-4 'ppo.log_deviation=[-1.0,-1.5]' reward.travel=0.002 reward.dist=0.012 control.dead_zone=0.15 \
    validations=1
  train world shipped start_from=runs/world-quick
}

# The first stage learns on clean scenes, with the hand-written forecast. The second adds the forecaster and rough
# episodes. The third only takes on the search's usual settings, and keeps the weights unless it finds better ones.
guided() {
  local varied=('datasets=["nba","stu","nba","stu","nba","court","crowd"]' augment.overlays=0.03 augment.views=0.1
    augment.sizes=0.05 'augment.scale=[0.7,1.05]')
  train guided-clean guided "${varied[@]}" forecaster.steps=0 rough.share=0 ppo.steps=12000000 validations=1
  varied+=(forecaster.steps=36000 ppo.minibatch=4096)
  train guided-rough guided "${varied[@]}" start_from=runs/guided-clean ppo.steps=14000000 ppo.rate=3e-3 validations=3 \
    search.travel=0.019 search.later_travel=0.021 search.accel=0.0002 search.ease=0.02
  train guided guided "${varied[@]}" start_from=runs/guided-rough ppo.steps=200000 ppo.rate=1e-4 validations=1
}

# The second stage prices near misses, which keeps labels apart on boxes that tremble.
tracks() {
  train tracks-base tracks
  train tracks tracks start_from=runs/tracks-base ppo.steps=5000000 validations=1 ppo.rate=6e-4 \
    'ppo.log_deviation=[-1.3,-2]' reward.margin=0.25 reward.overlap=0.8 reward.crossing=0.55 reward.offset=0.014
}

guided-tracks() {
  train guided-tracks guided-tracks
}

points() {
  train points points
}

paper-nba() {
  train paper-nba paper-nba ppo.steps=5000000 validations=2
}

paper-stu() {
  train paper-stu paper-stu ppo.steps=10000000 validations=5
}

[ $# -gt 0 ] || set -- world guided tracks guided-tracks points paper-nba paper-stu
for kind; do
  case "$kind" in
    world | guided | tracks | guided-tracks | points | paper-nba | paper-stu) "$kind" ;;
    *) echo "$kind is not world, guided, tracks, guided-tracks, points, paper-nba or paper-stu" >&2 && exit 2 ;;
  esac
  "$cli" checkpoint export "runs/$kind" -o "checkpoints/$kind.safetensors"
done
