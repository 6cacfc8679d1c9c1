// contents.test.js type-checks this against the installed package.
import { type Marking, type Net, PetricoverError, open } from 'petricover';

const net: Net = await open('param: N = 1\na -> N b', { parameters: { N: 2 }, init: 'a' });
const answer = await net.check({ target: '2 b', timeout: 5, certificate: true, signal: AbortSignal.timeout(9000) });
answer.verdict satisfies 'safe' | 'unsafe' | 'unknown';
if (answer.certificate) (await net.verify(answer.certificate, { target: '2 b' })).verdict satisfies string | undefined;

const search = net.trace({ target: '2 b', prune: 'none' });
for await (const { added } of search) added satisfies Marking[];
search.answer?.witness?.initial satisfies Marking | undefined;

(await net.graph()).edges[0].to satisfies number;
(await net.graph({ counts: true })).counts.nodes satisfies number;
(await net.prefix({ order: 'mcmillan' })).events[0].takes satisfies number[];
(await net.properties()).live.answer satisfies boolean | null;
(await net.invariants()).traps satisfies string[][];
(await net.bound(['a', 'b'])).bound satisfies number | string;
(await net.convert('pnml')).text satisfies string;
await open('a ->-> b').catch((error) => error instanceof PetricoverError && error.kind === 'syntax' && error.line);

// @ts-expect-error a net is text
await open(5);
// @ts-expect-error the option is misspelt
await net.check({ timeOut: 5 });
// @ts-expect-error this format is only read
await net.convert('tts');
// @ts-expect-error a counted prefix has no lists
(await net.prefix({ counts: true })).events;
// @ts-expect-error a counted graph has no lists
(await net.graph({ counts: true })).nodes;
