\\ Prints a Primo certificate of 10,000 elliptic steps, all on primes just above 2^64. Each curve has
\\ a prime number of points, a little below N. This makes long_chain.seal from it:
\\
\\   gp -q -f long_chain.gp </dev/null | primeseal import - --unsigned -o long_chain.seal

default(parisizemax, 2^30); default(debugmem, 0);
STEPS = 10000;

\\ Only a discriminant that is 5 modulo 8 gives odd orders.
discriminants = select(D -> isfundamental(D) && qfbclassno(D) <= 14, vector(4000, i, -3 - 8*i));
polynomials = apply(polclass, discriminants);

\\ The first [N, i, t] from the i-th discriminant on with 4N = t^2 - Dv^2 and N+1-t prime, or 0.
descend(N, first) =
{
  for (i = first, #discriminants,
    my(D = discriminants[i], solution = if (kronecker(D, N) == 1, qfbcornacchia(-D, 4*N), []));
    if (#solution && ispseudoprime(N + 1 - solution[1]), return([N, i, solution[1]])));
}

\\ A search in depth, until a prime is below 2^64.
chain(N) =
{
  my(links = List(), first = 1);
  while (N > 2^64,
    my(link = descend(N, first));
    if (link, listput(~links, link); N += 1 - link[3]; first = 1,
      #links, [N, first] = links[#links][1..2] + [0, 1]; listpop(~links),
      N = nextprime(N + 1); first = 1));
  Vec(links)[#links - STEPS + 1 .. #links];
}

section(number, link) =
{
  my([N, i, t] = link, j = polrootsmod(polynomials[i], N)[1], A = 3*j*(1728 - j), B = 2*j*(1728 - j)^2);
  for (x = 0, oo,
    my(L = x^3 + A*x + B);
    if (ellmul(ellinit([A*L^2, B*L^3]), [x*L, L^2], N + 1 - t) == [0],
      return(printf("[%d]\nS=1\nW=%d\nJ=%d\nT=%d\n", number, t, centerlift(j), x))));
}

links = chain(nextprime(2^64 + 7*10^9 * STEPS));
printf("[PRIMO - Primality Certificate]\nFormat=4\n[Candidate]\nN=%d\n", links[1][1]);
for (number = 1, STEPS, section(number, links[number]));
