namespace FormKit.Projects.App;

/// <summary>What a file of a platformOS app is for, which its folder decides.</summary>
internal enum AppFileKind
{
    Page,
    Layout,
    Partial,
    GraphQL,
    Form,
    Policy,
    Email,
    ApiCall,
    Migration,
    Translation,
    Asset,
}
