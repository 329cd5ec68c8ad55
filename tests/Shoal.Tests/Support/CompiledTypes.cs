using System.Reflection;
using System.Reflection.Emit;

namespace Shoal.Tests.Support;

/// <summary>Finds the types that a compiled type refers to, in its signatures and in the instructions of its methods.</summary>
internal static class CompiledTypes
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static;

    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value);

    public static IEnumerable<Type> UsedBy(Type type)
    {
        MemberInfo[] members = type.GetMembers(Declared);
        IEnumerable<MemberInfo> all =
        [
            type.BaseType ?? type,
            .. type.GetInterfaces(),
            .. members,
            .. members.OfType<MethodBase>().SelectMany(Operands),
        ];
        return all.SelectMany(TypesOf).Distinct();
    }

    private static IEnumerable<Type> TypesOf(MemberInfo member) =>
        member switch
        {
            Type { HasElementType: true } type => TypesOf(type.GetElementType()!),
            Type { IsGenericParameter: true } => [],
            Type type => type.GenericTypeArguments.SelectMany(TypesOf).Append(type),
            FieldInfo field => [.. TypesOf(field.DeclaringType!), .. TypesOf(field.FieldType)],
            MethodBase method => (
                (IEnumerable<Type>)
                    [
                        method.DeclaringType!,
                        .. method.GetParameters().Select(parameter => parameter.ParameterType),
                        .. method is MethodInfo named
                            ? [named.ReturnType, .. named.GetGenericArguments()]
                            : Type.EmptyTypes,
                    ]
            ).SelectMany(TypesOf),
            _ => [],
        };

    private static IEnumerable<MemberInfo> Operands(MethodBase method)
    {
        byte[] body = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        int at = 0;
        while (at < body.Length)
        {
            OpCode code = Codes[body[at] == 0xFE ? (short)(0xFE00 | body[at + 1]) : body[at]];
            at += code.Size;
            if (
                code.OperandType
                is OperandType.InlineField
                    or OperandType.InlineMethod
                    or OperandType.InlineTok
                    or OperandType.InlineType
            )
            {
                yield return method.Module.ResolveMember(
                    BitConverter.ToInt32(body, at),
                    method.DeclaringType!.GetGenericArguments(),
                    method.IsGenericMethod ? method.GetGenericArguments() : null
                )!;
            }

            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(body, at)),
                _ => 4,
            };
        }
    }
}
