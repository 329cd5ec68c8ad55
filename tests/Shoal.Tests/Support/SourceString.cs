using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Shoal.Tests.Support;

/// <summary>A string in Shoal's source.</summary>
/// <param name="File">The name of its file, without the ending.</param>
/// <param name="Pattern">Its text, with its holes numbered.</param>
/// <param name="IsSaid">Whether it is given to be translated.</param>
/// <param name="IsForReaders">False where only a programmer or Shoal itself can read it.</param>
internal sealed record SourceString(string File, string Pattern, bool IsSaid, bool IsForReaders)
{
    private static readonly Lazy<SourceString[]> Found = new(() =>
        [
            .. from file in Directory
                .GetFiles(Path.Combine(Repository.Root, "src"), "*.cs", SearchOption.AllDirectories)
                .Order()
            from node in CSharpSyntaxTree.ParseText(System.IO.File.ReadAllText(file)).GetRoot().DescendantNodes()
            where
                node.IsKind(SyntaxKind.StringLiteralExpression)
                || (IsInterpolated(node) && !IsInterpolated(node.Parent!))
            select Read(node, file),
        ]
    );

    public static SourceString[] All => Found.Value;

    private static bool IsInterpolated(SyntaxNode node) =>
        node is InterpolatedStringExpressionSyntax
        || (node is BinaryExpressionSyntax sum && IsInterpolated(sum.Left) && IsInterpolated(sum.Right));

    private static SourceString Read(SyntaxNode node, string file)
    {
        int holes = 0;
        (string? callee, int place) = node.Parent is ArgumentSyntax { Parent: ArgumentListSyntax list } argument
            ? (NameOf(list.Parent!), list.Arguments.IndexOf(argument))
            : (null, 0);
        bool isSaid = (callee, place) switch
        {
            ("Say" or "RunProgress", 0) or ("Sense" or "Count" or "Noun", 1) => true,

            // These take a FormattableString, as does all that Shoal.Numerics says.
            ("Require", 2) or ("RequireOfError" or "InputException", 1) or ("Complaint", 0) => IsInterpolated(node),
            _ => IsInterpolated(node) && file.Contains("Shoal.Numerics", StringComparison.Ordinal) && Words(),
        };
        bool isHidden =
            callee
                is "Vocabulary"
                    or "SeedOf"
                    or "SeedFor"
                    or "Contains"
                    or "StartsWith"
                    or "Symbol"
                    or "FromRendered"
                    or "Sense"
                    or "Count"
            || node.Ancestors()
                .Any(outer =>
                    outer is PatternSyntax or AttributeSyntax
                    || (
                        outer is ObjectCreationExpressionSyntax
                        && NameOf(outer) is { } name and not "InputException"
                        && name.EndsWith("Exception", StringComparison.Ordinal)
                    )
                );

        // A noun is translated with its count.
        holes = 0;
        string pattern = ((callee, place) is ("Count", 1) ? "{0} " : "") + Pattern(node);

        // Of markup, only the text between the tags is read.
        pattern = callee is "Html" or "Markup"
            ? System.Text.RegularExpressions.Regex.Replace(pattern, @"<[^>]*>|[\w-]+=""[^""]*""|\s+(?=\W)", "")
            : pattern;
        return new(Path.GetFileNameWithoutExtension(file), pattern, isSaid, !isHidden);

        bool Words() => System.Text.RegularExpressions.Regex.IsMatch(Pattern(node), "[a-z]{2}");

        string Pattern(SyntaxNode part) =>
            part switch
            {
                LiteralExpressionSyntax literal => literal.Token.ValueText,
                BinaryExpressionSyntax sum => Pattern(sum.Left) + Pattern(sum.Right),
                InterpolatedStringExpressionSyntax text => string.Concat(text.Contents.Select(Pattern)),
                InterpolatedStringTextSyntax text => text.TextToken.ValueText.Replace("{{", "{").Replace("}}", "}"),
                _ => $"{{{holes++}}}",
            };
    }

    /// <summary>The method that is called, or the type that is made.</summary>
    private static string? NameOf(SyntaxNode call) =>
        call switch
        {
            InvocationExpressionSyntax
            {
                Expression: MemberAccessExpressionSyntax { Name.Identifier.Text: "Of" } member
            } => member.Expression.GetLastToken().Text,
            InvocationExpressionSyntax invocation => invocation.Expression.GetLastToken().Text,
            ObjectCreationExpressionSyntax made => made.Type.ToString(),
            { Parent.Parent.Parent: VariableDeclarationSyntax declared } => declared.Type.ToString(),
            // A refusal is the one thing that is made from a key's path and a sentence.
            ImplicitObjectCreationExpressionSyntax
            {
                ArgumentList.Arguments: [{ Expression: CollectionExpressionSyntax }, _]
            } => "InputException",
            _ => null,
        };
}
