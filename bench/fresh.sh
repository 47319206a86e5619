#!/bin/sh
# fresh.sh FOLDER SEED...: makes small, hard instances from seeds that nothing was tuned on.
# Those in crew1 and crew1-large are for --max-crew 1.
set -eu
crewplan="$(dirname "$0")/../target/release/crewplan"
folder=$1
shift
mkdir -p "$folder/crew1" "$folder/crew1-large"

# pipelines FOLDER KIND PROJECTS...
pipelines() {
    into=$1 kind=$2 links=0 skills=1
    shift 2
    if [ "$kind" = linked ]; then links=1; fi
    if [ "$kind" = multiskill ]; then skills=2; fi
    for projects in "$@"; do
        "$crewplan" generate --projects "$projects" --days $((60 + 3 * projects)) --tightness 1.05 --links $links \
            --skills-per-worker $skills --seed "$seed" -o "$into/$kind-$projects-$seed.txt"
    done
}

# tangled PROJECTS DAYS SKILLS
tangled() {
    "$crewplan" generate --shape tangled --projects "$1" --days "$2" --tightness 1.3 --skills-per-worker "$3" \
        --seed "$seed" -o "$folder/tangled-$1-$seed.txt"
}

for seed in "$@"; do
    pipelines "$folder" pipeline 10 14 18
    pipelines "$folder" linked 10 14
    pipelines "$folder" multiskill 6 9 12
    tangled 15 50 2
    tangled 22 65 2.5
    pipelines "$folder/crew1" pipeline 8 12
    pipelines "$folder/crew1" linked 8 12
    pipelines "$folder/crew1" multiskill 6 9
    pipelines "$folder/crew1-large" pipeline 12 14
    pipelines "$folder/crew1-large" linked 12 14
    pipelines "$folder/crew1-large" multiskill 9 11
done
