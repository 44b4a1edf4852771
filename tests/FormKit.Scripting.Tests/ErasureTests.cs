using FormKit.Flows;
using FormKit.Scripting.Erasing;

namespace FormKit.Scripting.Tests;

public class ErasureTests
{
    private static readonly string[] JavaScript =
    [
        "const o = { a: x ? 1 : 2, 'b': 'c: string', [x]: /: (number)[/]<T>/g, as: 1, type: 2, interface: 3, get z() { return 1 } };",
        "label: for (const [k, { v = 1, ...r }] of o) { if (k < v && v > (k)) continue label; else break }",
        "switch (x) { case (1): y => 1; case 2: default: x >>>= 1; x >= 2; x >> 1 }",
        "let t = `a: ${x ? `${{ b: 1 }.b}` : 'as'} as string!`; // x: number\n/* <T> */ let type = 1; type\n+ 2",
        "a ? (b) : c => d; a ? (b, c) => d : e; a?.b?.[0]?.(1) ?? !b != c; x = a ?.5 : 1e-5",
        "if (a) /x/.test(b); a = b / c / d; a++ / 2; do x(); while (y)\n/'/.exec(z)",
        "class A extends B { static #n = 1; static { init() } async *each(...all) { yield* all; yield } get = 1; readonly; public() {} }",
        "try { throw new.target } catch { } finally { } for (var i = 0, n; i < n; i++); for (k in o); for (x of [,1]);",
        "function g() { if (a) return { a: 1, b: /x/ }; return\n{ c: 1 } }",
        "async function f({ a, b: [c] } = {}) { for await (const v of a) await v; return async x => x }",
    ];

    [TestCase("function myFunction(x?: number): number | undefined { return x + 1 }", "3")]
    [TestCase("(x: number): number => x * 2", "4")]
    [TestCase("function (x: 1 | 2 | 3) { return <number>x }", "2")]
    [TestCase("export default function f(this: void, x: number) { return x! + x!! }", "4")]
    [TestCase("const f = <T extends { a: 1 }, U = T[],>(x: T): T =>\n x", "2")]
    [TestCase("(x: number): {\n a: number\n} => ({ a: x })", "{\"a\":2}")]
    [TestCase(
        "function id<T>(v: T): T { return v }\nfunction main(x) { return id<Array<Map<string, number>>>(x) }", "2")]
    [TestCase(
        "interface A extends B<C>, D { a?: string; f(): `x${string}` }\ntype E<T> = T extends A ? 'y' : never\n(x) => x",
        "2")]
    [TestCase(
        "type F = (a: number) => void | (() => 1);\nx => { const f: F = n => n; let g!: F, h: Array<F>= []; return f(x) }",
        "2")]
    [TestCase(
        "x => { const o = { a: x as unknown as number, b: [1] as const } satisfies object; return o.a + o.b[0]! }",
        "3")]
    [TestCase("x => { const y = x as number\n[1].map(n => n); return y }", "2")]
    [TestCase("x => x > 1 ? (n: number): string => `${n as number}` : null", "")]
    [TestCase("x => { const is = (v: unknown): v is keyof typeof x => true; return is(x) }", "true")]
    [TestCase("x => { try { throw 1 } catch (e: unknown) { return new Set<number>([x]).size } }", "1")]
    [TestCase("function f(x: string): string;\nfunction f(x: any) { return x }", "2")]
    [TestCase(
        "class P<T> implements A, B<T> { private readonly v?: T; static n: number = 1; constructor(v: T) { this.v = v }\n"
            + " public get<U>(): T { return this.v! } }\nx => new P<number>(x).get() + P.n",
        "3")]
    [TestCase("function f(x: number): Promise<number> { const v = await Promise.resolve(x); return v }", "2")]
    public async Task Types_are_erased(string source, string result) =>
        Assert.That(await Calculation.RunAsync(source), Is.EqualTo(result));

    [TestCaseSource(nameof(JavaScript))]
    public void JavaScript_that_looks_like_types_is_left_alone(string source) =>
        Assert.That(ErasedScript.From(source).JavaScript, Is.EqualTo(source));

    [TestCase("enum A { B }", "Line 1: FormKit only erases types, so it cannot run an enum.")]
    [TestCase("\nconst enum A { B }", "Line 2: FormKit only erases types, so it cannot run an enum.")]
    [TestCase("namespace A {}", "a namespace")]
    [TestCase("import a from 'b'", "'import'")]
    [TestCase("declare const a: 1", "'declare'")]
    [TestCase("abstract class A {}", "an abstract class")]
    [TestCase("class A { constructor(private a) {} }", "a parameter property")]
    [TestCase("@logged class A {}", "a decorator")]
    [TestCase("function f(x: ) {}", "Line 1: Expected a name, but found ')'.")]
    [TestCase("function f(x: {\n}) {\n let a; let a }", "Line 3:")]
    [TestCase("const a = 1", "no function to call")]
    [TestCase("({ x }) => x", "plain name of an answer")]
    [TestCase("y => y", "No question or variable is named 'y'")]
    [TestCase("result => 1", "depends on itself: result → result")]
    public void What_cannot_run_is_named_at_load(string source, string message) =>
        Assert.That(
            Flow.Check(Calculation.FlowOf(source), Calculation.Options()).Single().Message, Does.Contain(message));

    [TestCase("(", "")]
    [TestCase("(a=", "")]
    [TestCase("a<", "")]
    [TestCase("a?(b):c=>", "")]
    [TestCase("`${", "")]
    [TestCase("1+", "1")]
    [TestCase("!", "1")]
    [TestCase("if(a)", "1")]
    [TestCase("a.b().", "c")]
    public void A_script_built_to_overflow_or_stall_the_parser_is_refused(string piece, string end) =>
        Assert.That(
            Flow.Check(
                Calculation.FlowOf($"x => {{ {string.Concat(Enumerable.Repeat(piece, 10_000))}{end} }}"),
                Calculation.Options()),
            Has.Count.EqualTo(1));

    [Test]
    public void Damaged_scripts_are_read_or_refused_and_never_crash([Range(1, 3)] int seed)
    {
        var mutator = new TestSupport.JsonMutator(seed);
        int refused = 0;
        foreach (string script in Enumerable.Repeat(JavaScript, 60).SelectMany(all => all))
        {
            string damaged = System.Text.Encoding.UTF8.GetString(
                mutator.Damage(System.Text.Encoding.UTF8.GetBytes(script)));
            refused +=
                Flow.Check(Calculation.FlowOf(damaged + "\n;(x: number) => x"), Calculation.Options()).Count > 0
                    ? 1
                    : 0;
        }

        Assert.That(refused, Is.InRange(100, (JavaScript.Length * 60) - 10));
    }
}
