namespace FormKit.Sites;

/// <summary>Describes a form to Liquid: its values, its inputs and its errors.</summary>
internal static class FormVariable
{
    public static HashValue Of(FormState state)
    {
        (HashValue form, HashValue fields) = Describe(state);
        form["fields"] = fields;
        form["errors"] = Values.Hash(state.Errors.Select(one => (one.Key, (object?)one.Value)));
        return form;
    }

    private static (HashValue Form, HashValue Fields) Describe(FormState state)
    {
        var fields = new HashValue { [FormField.Properties] = new HashValue() };
        var form = new HashValue
        {
            [FormField.Properties] = Values.Of(state.Record is null ? new Hash() : PropertyReading.All(state.Record)),
        };
        foreach (FormField field in state.Part.Fields)
        {
            FluidValue value = form[field.Name] = field.IsSecret ? NilValue.Instance : state.Current[field.Name];
            Under(form, FormField.Properties)[field.Name] = value;
            HashValue input = Values.Hash(
                ("name", field.InputName(state.InputPrefix)),
                ("value", value),
                ("validation", Values.Hash(
                    ("errors", state.Errors.GetValueOrDefault(state.KeyOf(field))), ("rules", field.Rules))),
                ("property_options", field.Options));
            (field.Group is null ? fields : Under(fields, field.Group))[field.Name] =
                field.FileKey is null ? input : Values.Hash((field.FileKey, input));
        }

        foreach ((NestedForm nested, List<FormState> items) in state.Nested)
        {
            // With none stored or posted, there are inputs for a first one.
            (HashValue Form, HashValue Fields)[] shown =
                [.. items.DefaultIfEmpty(state.NewItem(nested, "0")).Select(DescribeItem)];
            Under(form, nested.Group)[nested.Name] =
                nested.IsList ? Values.Of(shown.Take(items.Count).Select(one => one.Form)) : shown[0].Form;
            Under(fields, nested.Group)[nested.Name] =
                nested.IsList ? Values.Of(shown.Select(one => one.Fields)) : shown[0].Fields;
        }

        form["id"] = Values.Of(state.Record?.Id);
        return (form, fields);
    }

    private static (HashValue Form, HashValue Fields) DescribeItem(FormState item)
    {
        (HashValue form, HashValue fields) = Describe(item);
        fields["id"] = Values.Hash(("name", $"{item.InputPrefix}[id]"), ("value", item.Record?.Id));
        fields["_destroy"] = Values.Hash(("name", $"{item.InputPrefix}[_destroy]"), ("value", item.IsRemoved));
        return (form, fields);
    }

    private static HashValue Under(HashValue owner, string key) =>
        (HashValue)(owner[key] = owner[key] as HashValue ?? new HashValue());
}
