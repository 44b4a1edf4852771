namespace FormKit.Flows;

/// <summary>What a question asks for, whichever of its names the flow uses.</summary>
public enum QuestionType
{
    /// <summary>One line of text.</summary>
    Text,

    /// <summary>Several lines of text.</summary>
    TextArea,

    /// <summary>Text that is never shown again.</summary>
    Password,

    /// <summary>An email address.</summary>
    Email,

    /// <summary>A phone number.</summary>
    Phone,

    /// <summary>An http or https address.</summary>
    Url,

    /// <summary>A number.</summary>
    Number,

    /// <summary>A day.</summary>
    Date,

    /// <summary>A day and a time.</summary>
    DateTime,

    /// <summary>Yes or no.</summary>
    Boolean,

    /// <summary>A box that must be ticked, unless it is optional.</summary>
    Confirm,

    /// <summary>One of the choices, or an array of several.</summary>
    Select,

    /// <summary>An object of choice to boolean.</summary>
    SelectBoxes,

    /// <summary>Rows that share choices. Each row is an answer of its own.</summary>
    Grid,

    /// <summary>A postal address.</summary>
    Address,

    /// <summary>An upload, or a file's address.</summary>
    File,

    /// <summary>A file that is a picture.</summary>
    Image,

    /// <summary>A picture of a signature.</summary>
    Signature,

    /// <summary>A GeoJSON geometry.</summary>
    Location,

    /// <summary>Text with no answer.</summary>
    Informational,

    /// <summary>A line between questions.</summary>
    Divider,

    /// <summary>A repeating group as a whole.</summary>
    Repeat,

    /// <summary>A whole number on a short scale.</summary>
    Rating,

    /// <summary>A number between two ends.</summary>
    Slider,

    /// <summary>All the choices, in the responder's order.</summary>
    Ranking,

    /// <summary>A time of day.</summary>
    Time,

    /// <summary>The value of a formula. It is shown and stored, but never taken from the responder.</summary>
    Computed,

    /// <summary>A heading over questions. It has no answer of its own.</summary>
    Section,

    /// <summary>An object of its questions' answers.</summary>
    Fieldset,

    /// <summary>An array of such objects.</summary>
    List,

    /// <summary>Any JSON value, for a control of the host's own.</summary>
    Json,
}
