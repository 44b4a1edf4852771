using System.Collections.Frozen;

namespace FormKit.Validation.Wording;

/// <summary>
/// The English text that programs get for every built-in code. Each reads on from the question's label, and never
/// changes. The sentences that people read are in <c>Languages</c>, under the same keys.
/// </summary>
internal static class DefaultMessages
{
    private const string NoReasonKey = "format";

    public static readonly FrozenDictionary<string, string> ByCode = new Dictionary<string, string>
    {
        ["required"] = "can't be blank",
        ["accepted"] = "must be accepted",
        ["not_a_string"] = "must be text",
        ["not_a_number"] = "is not a number",
        ["not_a_boolean"] = "must be true or false",
        ["not_a_list"] = "must be a list",
        ["not_an_object"] = "must be an object",
        ["out_of_range"] = "is too large or too small a number",
        ["invalid_email"] = "is not a valid email address",
        ["invalid_phone"] = "is not a valid phone number",
        ["invalid_url"] = "is not a valid http or https address",
        ["invalid_date"] = "is not a valid date (YYYY-MM-DD)",
        ["invalid_datetime"] = "is not a valid date and time (YYYY-MM-DDTHH:MM)",
        ["invalid_date.year"] = "needs a year of four digits",
        ["invalid_datetime.skipped"] = "is a time that does not exist, since the clocks go forward on that day",
        ["invalid_address.no_postal_code"] = "needs a street and a city, as text",
        ["invalid_address"] = "needs a street, a city and a postal code, as text",
        ["invalid_file"] = "is not an upload or a file's address",
        ["invalid_geometry"] = "is not a valid GeoJSON geometry",
        ["invalid_choice"] = "is not one of the choices",
        ["repeated_choice"] = "has the same choice twice",
        ["exclusive_choice"] = "cannot have \"%{count}\" together with another choice",
        ["incomplete_ranking"] = "must rank all the choices",
        ["duplicate"] = "has the same value twice",
        ["invalid_time"] = "is not a valid time (HH:MM)",
        ["formula"] = "does not fit the other answers",
        ["too_large"] = "The answers are too large for this form's formulas.",
        ["unsettled"] = "These answers hide and show each other, so they cannot be checked.",
        ["too_short"] = "is too short (minimum is %{count} characters)",
        ["too_long"] = "is too long (maximum is %{count} characters)",
        ["wrong_length"] = "is the wrong length (should be %{count} characters)",
        ["too_few"] = "has too few items (minimum is %{count})",
        ["too_many"] = "has too many items (maximum is %{count})",
        ["wrong_count"] = "has the wrong number of items (should be %{count})",
        ["greater_than"] = "must be greater than %{count}",
        ["greater_than_or_equal_to"] = "must be greater than or equal to %{count}",
        ["equal_to"] = "must be equal to %{count}",
        ["less_than"] = "must be less than %{count}",
        ["less_than_or_equal_to"] = "must be less than or equal to %{count}",
        ["other_than"] = "must be other than %{count}",
        ["odd"] = "must be odd",
        ["even"] = "must be even",
        ["not_an_integer"] = "must be an integer",
        ["step"] = "must be a multiple of %{count}",
        ["format"] = "is invalid",
        ["mask"] = "must look like %{count}",
        ["inclusion"] = "is not included in the list",
        ["exclusion"] = "is reserved",
        ["confirmation"] = "doesn't match %{attribute}",
        ["taken"] = "has already been taken",
        ["date_is_at"] = "Date is not is_at %{count}",
        ["date_before"] = "Date is not before %{count}",
        ["date_after"] = "Date is not after %{count}",
        ["date_on_or_before"] = "Date is not on_or_before %{count}",
        ["date_on_or_after"] = "Date is not on_or_after %{count}",
        ["datetime_at"] = "Datetime is not at %{count}",
        ["datetime_before"] = "Datetime is not before %{count}",
        ["datetime_after"] = "Datetime is not after %{count}",
        ["datetime_at_or_before"] = "Datetime is not at_or_before %{count}",
        ["datetime_at_or_after"] = "Datetime is not at_or_after %{count}",
        ["file_content_type"] = "is not an allowed type of file",
        ["file_too_small"] = "is too small (minimum is %{count})",
        ["file_too_large"] = "is too large (maximum is %{count})",
        ["not_storable"] = "is not of a kind that can be kept here",
        ["not_found"] = "The record no longer exists.",
        ["conflict"] = "The record has changed meanwhile. Load it again.",
        ["unknown_key"] = "is not asked by this form",
        ["rule_failed"] = "could not be checked; please try again",
        ["rule_timed_out"] = "could not be checked in time; please try again",
        ["too_many_issues"] = "There are too many issues to list.",
    }.ToFrozenDictionary();

    /// <summary>The text of a rule that gives no reason.</summary>
    public static string NoReason => ByCode[NoReasonKey];

    public static string KeyOf(Message message) =>
        message.Text is null && ByCode.ContainsKey(message.Key ?? message.Code)
            ? message.Key ?? message.Code
            : NoReasonKey;

    public static string TextOf(Message message) => ByCode[KeyOf(message)];
}
