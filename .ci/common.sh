# Moves to a throwaway copy of the project, and defines check_install.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
mkdir "$work/project"
git -C "$root" ls-files -z --cached --others --exclude-standard |
    tar -C "$root" --null -T - -cf - | tar -C "$work/project" -xf -
cd "$work/project"
export PIP_DISABLE_PIP_VERSION_CHECK=1

# check_install PYTHON SOURCE: every command from another folder, without and with the extras.
check_install() (
    source=$2
    [[ $source == git+* ]] || source=file://$PWD/$source
    place=$(mktemp -d "$work/install.XXXX")
    "$1" -m venv "$place/venv"
    cd "$place"
    PATH=$place/venv/bin:$PATH
    export SLOTCALC_INSTRUMENT=swm16-1
    printf '# GHz S MA R 50\n9 0.2 0\n' >load.s1p
    printf 'PK\003\004' >book.xlsx
    cp "$work"/project/examples/*.csv .
    calibrate=(slotcalc calibrate bench --short short.csv --match match.csv 0.005 --scale toward-load)

    # expect CODE TEXT COMMAND...
    expect() {
        local code=0 output
        output=$("${@:3}" 2>&1) || code=$?
        [[ $code == "$1" && $output == *"$2"* ]] || { echo "${*:3}: exit $code: $output"; exit 1; }
    }

    pip install -q "$source"
    expect 0 slotcalc python -m slotcalc --version
    expect 0 True python -c "from importlib.resources import files; print(files('slotcalc').joinpath('py.typed').is_file())"
    expect 0 0.001725 slotcalc error --rho-g 0.05
    expect 0 -0.004162 slotcalc error --rho-g 0.05 --rho-l 0.2 --model exact
    expect 0 "Standard uncertainty" slotcalc uncertainty --trials 1000
    expect 3 FAIL slotcalc measure --vswr 2 --limit-vswr 1.5
    expect 0 0.01235 slotcalc sweep --format table
    expect 0 0.0275 slotcalc plan --max-error 0.0015
    expect 0 0.003815 slotcalc batch --rho-g 0.05 --quantity vswr <<<1.5
    expect 0 0.1104 slotcalc match 60-80johm
    expect 0 2.050 slotcalc permittivity --sample 0.99947@35.177 10 --plane short --near 2 --guide WR90 --frequency 10GHz
    expect 0 swm16-2 slotcalc instruments
    expect 0 _sheets slotcalc instruments show swm16-2
    expect 0 Wrote slotcalc instruments new mine
    expect 2 "pip install matplotlib" slotcalc sweep --plot sweep.png
    expect 2 "pip install scikit-rf" slotcalc batch load.s1p
    expect 2 "pip install python-calamine" slotcalc batch book.xlsx
    expect 2 "pip install scipy" "${calibrate[@]}"
    expect 0 VSWR slotcalc measure --scan antenna.csv --law 2

    pip install -q "slotcalc[all] @ $source"
    expect 2 damaged slotcalc batch book.xlsx
    expect 0 Calibrated "${calibrate[@]}"
    expect 0 Corrected slotcalc measure -i bench --scan antenna.csv
    expect 0 correction slotcalc error -i bench --model corrected
    expect 0 Screw slotcalc match antenna.csv -i bench --with screw --plot match.png
    expect 0 0.003815 slotcalc batch --rho-g 0.05 load.s1p
    expect 0 max_error slotcalc sweep --plot sweep.png
    expect 0 VSWR slotcalc measure --vswr 2 --plot load.pdf
    test -s sweep.png -a -s load.pdf
    echo "Installs and runs on $(python --version): ${source##*/}"
)
