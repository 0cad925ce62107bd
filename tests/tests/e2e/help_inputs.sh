# Makes the files that the examples in the help name.
inputs=$CHECKOUT/fixtures/release-1/inputs
foreign=$CHECKOUT/fixtures/release-1/foreign

mkdir -p ~/.ssh ~/.local/share/bash-completion/completions ~/.config/fish/completions
primeseal keygen -o ~/.ssh/id_ed25519
cp ~/.ssh/id_ed25519.pub nodes.pub
signed() { primeseal "$@" --key ~/.ssh/id_ed25519; }

head -n 20 "$CHECKOUT/fixtures/tables/gostin-1995.csv" >fermat-factors.csv
cp "$inputs/cunningham.txt" 2minus.txt
cp "$inputs/mfaktc.txt" results.txt
cp "$inputs/yafu.log" .
cp "$foreign/primo-4.out" primo-B4977.out
cp "$foreign/pari-partial.gp" partial.txt
echo '2^32+1 = 641 * 6700417' | gzip >2plus.txt.gz
gzip <fermat-factors.csv >table.csv.gz
printf 'm,k,n\n2,9,3\n' >gfn.txt
printf '8675309\n2^61-1\n' | tee primes.txt >candidates.txt
printf '11\n41\n271\n' >helper.txt
echo '13 divides 10^71+3^71' >earlier.txt
printf 'R317 is prime\n2^101-1 = 7432339208719 * P18\n' >table.txt

signed certify table.txt
signed certify 2minus.txt -o last-year.seal
signed prove R317 -o r317.seal
signed prove 2^256-2^224+2^192+2^96-1 -o p256.seal
signed prove 8675309 --method pratt
for base in 2 3; do signed table "$base^n-1" --n 1..9 -o "base$base.seal"; done
for shard in 0/2 1/2; do
  signed certify fermat-factors.csv --shard $shard -o table.seal
  signed search fermat --n 7..20 --k 1..999 --shard $shard -o finds.seal
done
